"""Laboratory precision."""
