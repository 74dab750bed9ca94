"""What one cell holds, and what the words of a heading or note mean."""
