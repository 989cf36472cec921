"""Read a table of parameter sets."""
