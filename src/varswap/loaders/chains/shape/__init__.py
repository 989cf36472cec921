"""The shape of a chain: which column holds which field, and which options are calls."""
