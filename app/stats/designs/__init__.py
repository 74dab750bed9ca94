"""Each design puts methods together into one result."""
