"""The one-way report."""
