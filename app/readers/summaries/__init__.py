"""A sheet of summaries to its layout, its outcomes and a request."""
