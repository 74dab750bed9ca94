"""The two-way report."""
