"""Randomized blocks and Latin squares."""
