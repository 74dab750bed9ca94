"""Repeated measures."""
