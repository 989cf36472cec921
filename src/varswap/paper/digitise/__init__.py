"""Read the curves of Bernard and Cui's figures from their PDF, which holds them as vector paths."""
