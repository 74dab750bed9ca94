"""Stage 3: the role of each row and column, and which names are those of the groups."""
