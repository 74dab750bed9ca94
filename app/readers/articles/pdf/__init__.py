"""A PDF, from characters to runs, lines, a table's region, its columns and its cells. All of it runs in a child."""
