"""The array types that the physics is written in."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Numbers = float | Array
Floats = NDArray[np.floating[Any]]  # of either precision
