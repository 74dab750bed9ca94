"""Two factors."""
