"""The article: the results that it quotes, its text in Typst, and its typesetting."""
