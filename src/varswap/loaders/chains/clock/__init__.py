"""The clock of a chain: when it was quoted, and when each option settles."""
