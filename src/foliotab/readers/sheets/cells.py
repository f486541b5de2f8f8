"""The cells of some rows of a sheet, as arrays with an item for each cell."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from foliotab.model.arrays import Integers

BLOCK_CELLS = 50_000
NO_NUMBER = math.nan


class Cells(NamedTuple):
    """A cell has a number or a text. One with neither is there for its style."""

    rows: Integers
    columns: Integers
    styles: Integers
    numbers: NDArray[np.float64]
    texts: NDArray[Any]  # Each is a str, a Shown or a RichText. It is empty beside a number.

    def take(self, places: Any) -> "Cells":
        return Cells(*(array[places] for array in self))

    def in_order(self) -> "Cells":
        keys = self.rows.astype(np.int64) << 16 | self.columns
        return self if np.all(keys[1:] >= keys[:-1]) else self.take(np.argsort(keys, kind="stable"))

    def joined(self, *others: "Cells") -> "Cells":
        return Cells(*map(np.concatenate, zip(self, *others, strict=True)))

    @property
    def is_filled(self) -> NDArray[np.bool_]:
        filled = ~np.isnan(self.numbers)
        others = np.flatnonzero(~filled)
        filled[others] = self.texts[others].astype(bool)
        return filled


class CellList:
    """Gathers cells that come one at a time."""

    def __init__(self) -> None:
        self._cells: list[tuple[int, int, int, float, str]] = []

    def __len__(self) -> int:
        return len(self._cells)

    def add(self, row: int, column: int, style: int, value: float | str) -> None:
        if isinstance(value, str):
            self._cells.append((row, column, style, NO_NUMBER, without_blank(value)))
        else:
            self._cells.append((row, column, style, value, "" if math.isfinite(value) else "#NUM!"))

    def flush(self) -> Cells:
        rows, columns, styles, numbers, texts = zip(*self._cells, strict=True) if self._cells else [()] * 5
        self._cells = []
        whole = (np.array(each, np.int64) for each in (rows, columns, styles))
        return Cells(next(whole), next(whole), next(whole), np.array(numbers, float), as_objects(texts))


def without_blank(text: str) -> str:
    return "" if text.isspace() else text


def as_objects(items: Any) -> NDArray[Any]:
    """Unlike `np.array`, this keeps subclasses of str as they are."""
    return np.fromiter(items, object, len(items))
