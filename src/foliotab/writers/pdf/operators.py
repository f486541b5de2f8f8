"""The operators of a content stream. Those for the rows of a grid are made only when the stream is."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from foliotab.writers.pdf.grids import BareGrid, Codes

_BYTES_PER_CELL = 25  # A guess, for sharing out the work.


class GridRows(NamedTuple):
    grid: BareGrid
    start: int
    stop: int
    first_mark: int | None  # In a tagged file, that of the first cell.

    def operators(self) -> str:
        (codes, places, moves), rows = self.grid.encoded, slice(self.start, self.stop)
        if self.first_mark is not None:
            return _marked(codes.take(places[rows, :-1]), moves[rows], self.first_mark)
        # The end of a row closes its array and opens that of the next.
        return f"[{''.join(codes.take(places[rows].ravel()[:-1]).tolist())}]TJ"


Operators = str | GridRows


def joined(operators: Iterable[Operators]) -> str:
    return "".join([each if isinstance(each, str) else each.operators() for each in operators])


def estimated_length(operators: Operators) -> int:
    if isinstance(operators, str):
        return len(operators)
    return (operators.stop - operators.start) * len(operators.grid.columns) * _BYTES_PER_CELL


def _marked(cells: Codes, moves: Codes, first_mark: int) -> str:
    """Each cell as marked content of its own, and after each row its move."""
    shown = np.empty((len(cells), 3 * cells.shape[1] + 1), object)
    shown[:, :-1:3] = _cell_openings(first_mark, cells.size).reshape(cells.shape)
    shown[:, 1::3], shown[:, 2::3], shown[:, -1] = cells, "]TJ EMC ", moves
    return "".join(shown.ravel().tolist())


@lru_cache(maxsize=16)
def _cell_openings(first_mark: int, count: int) -> Codes:
    """Most pages have the same marks as the one before."""
    return np.array(list(map(_cell_opening, range(first_mark, first_mark + count))), object)


@lru_cache(maxsize=4096)
def _cell_opening(mark: int) -> str:
    return f"/TD<</MCID {mark}>>BDC["
