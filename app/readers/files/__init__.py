"""Stage 1: every format as a grid of cells, with its spans, superscripts, caption and notes."""
