"""Mark variance swaps on an option chain: the level by replication, the correction from a model."""
