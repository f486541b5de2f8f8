"""Prints many numbers at once: a matrix of bytes has a row for each, and its blank places are dropped."""

import numpy as np
from numpy.typing import NDArray

from foliotab.model.arrays import Integers

_BLANK = 0


def print_decimals(
    units: Integers,
    is_negative: NDArray[np.bool_],
    places: int,
    *,
    grouped: bool = False,
    trimmed: bool = False,
) -> str:
    """A line for each `units / 10 ** places`, with its sign.

    `grouped` puts commas between thousands. `trimmed` drops zeros at the end, but for the first decimal.
    """
    columns = [np.where(is_negative, ord("-"), _BLANK)]
    for power in reversed(range(max(len(str(units.max())), places + 1))):
        leading = units // 10**power
        if trimmed and power < places - 1:
            is_shown = units % 10 ** (power + 1) > 0
        else:
            is_shown = (leading > 0) | (power <= places)
        columns.append((leading - leading // 10 * 10 + ord("0")) * is_shown)
        if power == places > 0:
            columns.append(np.full(len(units), ord(".")))
        elif grouped and power > places and (power - places) % 3 == 0:
            columns.append(ord(",") * is_shown)
    columns.append(np.full(len(units), ord("\n")))
    return np.array(columns, np.uint8).T.tobytes().translate(None, bytes([_BLANK])).decode()[:-1]
