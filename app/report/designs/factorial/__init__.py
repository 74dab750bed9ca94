"""The result of a factorial design."""
