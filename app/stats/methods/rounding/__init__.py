"""What rounded summaries leave open, and what they rule out."""
