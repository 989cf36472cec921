"""Read a trade file, or a book of trades."""
