"""Models that users give as stochastic differential equations."""
