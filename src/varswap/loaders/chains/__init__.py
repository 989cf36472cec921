"""From a file of option quotes to a `Market`."""
