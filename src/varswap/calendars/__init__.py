"""Which days exchanges trade on, and how days become years."""
