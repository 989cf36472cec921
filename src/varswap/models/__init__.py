"""The stochastic volatility models, one file each."""
