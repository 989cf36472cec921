"""The quotes of a chain: which kind is read, and the frame with a row for each option."""
