"""Typed numbers, pasted text and files, turned into requests."""
