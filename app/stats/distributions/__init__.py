"""Tails and critical values."""
