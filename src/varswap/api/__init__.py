"""The public functions that take a user's files: each loads them, and then prices."""
