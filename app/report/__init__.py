"""Results laid out as tables, sentences and figures, and written as text or files."""
