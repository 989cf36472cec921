"""A table in LaTeX: its text, a layout that fits the page, and the file."""
