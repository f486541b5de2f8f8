"""The arrays of whole numbers that the stages hand on."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.integer[Any]]


def distinct(numbers: Integers) -> list[int]:
    """Of numbers that are small and not negative, in rising order. Counting them is quicker than sorting."""
    found: list[int] = np.flatnonzero(np.bincount(numbers)).tolist()
    return found
