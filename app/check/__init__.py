"""The claims of a table, held against its numbers."""
