"""A sheet of observations to columns with roles, and a request."""
