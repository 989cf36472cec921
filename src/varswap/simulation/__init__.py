"""Monte Carlo. It shares no formula with the exact strikes."""
