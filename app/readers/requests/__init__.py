"""Stage 4: a layout as the request of an analysis. Nothing is guessed here."""
