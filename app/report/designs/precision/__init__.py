"""The precision report."""
