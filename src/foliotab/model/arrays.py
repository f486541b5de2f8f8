"""The type of the NumPy arrays that the stages hand on."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.integer[Any]]
