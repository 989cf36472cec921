"""Mark swaps on an option chain: by replication, with a correction for their sampling."""
