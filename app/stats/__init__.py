"""The computation: inputs and results as frozen dataclasses, on NumPy and SciPy alone."""
