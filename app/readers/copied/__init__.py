"""The grid of a text that has lost it."""
