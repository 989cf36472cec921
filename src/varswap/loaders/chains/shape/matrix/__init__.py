"""A matrix of volatilities, which is turned into an ordinary table."""
