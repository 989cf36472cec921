"""The reproduction of Bernard and Cui: what the workflow's scripts call."""
