"""Every statement of the paper, with a computed verdict. Each module covers a part of it."""
