"""Stage 2: what a cell holds, and what the words of a heading or note mean."""
