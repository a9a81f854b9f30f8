"""The array types that the physics is written in."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Numbers = float | Array
Floats = NDArray[np.floating[Any]]  # of either precision
Random: TypeAlias = "np.random.Generator"  # quoted, so that the cell path does not import numpy.random
