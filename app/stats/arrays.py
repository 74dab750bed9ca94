"""The types that numbers travel in."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.integer]
Interval = tuple[float, float]
