"""Variance swaps as they are traded: dates, market conventions and closing prices."""
