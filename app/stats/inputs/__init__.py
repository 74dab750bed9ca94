"""Exact numbers, groups and cells, and the rules that they must meet."""
