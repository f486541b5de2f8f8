"""Encodes the text of a batch of rows, each distinct cell once, with array operations.

A cell's code moves the pen from the end of the column before to the end of its own, along the baseline of the
row's first cell. So the code of a row is the codes of its cells, joined. Positions are in thousandths of the
base style's em, each rounded once so that errors do not add up.

Nothing here needs a font, so the work can be done in another process.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from foliotab.model.arrays import Integers
from foliotab.writers.pdf.syntax import FILLER, decimal, glyph_code, kern_code, move

Codes = NDArray[np.object_]  # Of strings, which + joins one by one.


class BareCells(NamedTuple):
    """A column's distinct cells in one style. The arrays are those of `PlacedCells` and its lines."""

    glyphs: Integers
    advances: Integers
    starts: Integers
    stops: Integers
    widths: Integers
    first_lines: Integers
    xs: Integers
    ys: Integers
    size: int
    own_advances: Mapping[int, int]  # Of each glyph that occurs: what a reader takes if there is no kern.
    enter: str  # The code that leads from the base style to this one.
    leave: str
    others: Mapping[int, str]  # The codes of the cells that were set word by word.


class BareColumn(NamedTuple):
    left: int
    right: int
    cells: Sequence[BareCells]
    indexes: Integers
    baselines: Integers | int


class EncodedGrid(NamedTuple):
    codes: Codes  # Of the distinct cells, and then of the distinct ends of rows.
    places: Integers  # By row: where each of its cells is in `codes`, and then its end.
    moves: Codes  # By row: the operator that leads to the next.


class BareGrid:
    """A `TextGrid` with numbers and codes in place of its fonts and styles. `size` is the base style's."""

    def __init__(self, size: int, columns: Sequence[BareColumn], heights: Integers) -> None:
        self.size, self.columns, self.heights = size, columns, heights

    def __reduce__(self) -> tuple[object, ...]:
        return BareGrid, (self.size, self.columns, self.heights)

    @cached_property
    def baselines(self) -> Integers:
        """Of each row's first cell, from the top of the row."""
        return np.broadcast_to(self.columns[0].baselines, len(self.heights))

    @cached_property
    def encoded(self) -> EncodedGrid:
        places = np.empty((len(self.columns) + 1, len(self.heights)), np.int32)
        by_column, start, count = [], 0, 0
        for place, column in enumerate(self.columns):
            own = _ColumnEncoder(column, start, self.size // 1000)
            codes, indexes = own.encode(), column.indexes
            # Off the first cell's baseline, equal cells may differ in height.
            if np.any(column.baselines != self.columns[0].baselines):
                codes = own.lowered(codes[indexes], column.baselines - self.baselines)
                indexes = np.arange(len(indexes))
            places[place] = indexes + count
            by_column.append(codes)
            start, count = own.end, count + len(codes)
        steps, step_places = _numbered(self.heights + np.diff(self.baselines, append=0))
        moves = np.array([f"0 {decimal(-step, 6)} Td\n" for step in steps], object)
        places[-1] = step_places + count
        codes = np.concatenate([*by_column, "]TJ " + moves + "["])
        return EncodedGrid(codes, places.T, moves.take(step_places))


class _ColumnEncoder:
    def __init__(self, column: BareColumn, start: int, unit: int) -> None:
        self._column, self._unit = column, unit
        self.end = round(column.right / unit)
        # Readers see no gap between two cells in a move backwards, so from right to left each starts afresh.
        runs_back = round(column.left / unit) < start
        self._opening, self._start = ("]TJ 0 0 Td[", 0) if runs_back else ("", start)

    def encode(self) -> Codes:
        return np.concatenate(list(map(self._encode_cells, self._column.cells)))

    def lowered(self, codes: Codes, drops: Integers) -> Codes:
        """Each code so far below the row's baseline. The pen comes back to that at the end of the column."""
        moved = np.flatnonzero(drops)
        if len(moved):
            start, end = move(self._start), move(self.end)
            down = _each(drops[moved], lambda drop: f"]TJ 0 {decimal(-drop)} Td[{start}")
            up = _each(drops[moved], lambda drop: f"]TJ 0 {decimal(drop)} Td[{end}")
            codes[moved] = down + codes[moved] + up
        return codes

    def _encode_cells(self, cells: BareCells) -> Codes:
        strings, last_kerns = _encode_glyphs(cells)
        lefts = np.rint(cells.xs / self._unit).astype(np.int64)
        advances = cells.widths - last_kerns * (cells.size // 1000)
        rights = lefts + np.rint(advances / self._unit).astype(np.int64)
        before = _moves(self._opening, lefts - self._start, f"{cells.enter}(")
        after = _moves(f"){cells.leave}", self.end - rights, "")
        codes: Codes = before + np.fromiter(strings, object, len(strings)) + after
        # No string may be empty: PDFium would lose the moves around it, and show the next cell too far left.
        codes[cells.starts == cells.stops] = self._opening + move(self.end - self._start)
        if len(codes) > len(cells.first_lines):
            codes = np.add.reduceat(self.lowered(codes, cells.ys), cells.first_lines)
        for place, code in cells.others.items():
            codes[place] = code + move(self.end)
        return codes


def _encode_glyphs(cells: BareCells) -> tuple[list[str], Integers]:
    """The inside of each line's string, and the kern after its last glyph, which is not in the string."""
    glyphs, places = _numbered(cells.glyphs)
    kerns = cells.advances - np.array([cells.own_advances[glyph] for glyph in glyphs], np.int32).take(places)
    last_kerns = kerns[cells.stops - 1].astype(np.int64)
    kerns[cells.stops - 1] = 0
    # Each place names a code: that of a glyph, that of a glyph with a kern, a line end, or nothing.
    codes = list(map(glyph_code, glyphs))
    if len(kerned := np.flatnonzero(kerns != 0)):
        pairs, pair_places = _numbered(kerns[kerned].astype(np.int64) * len(glyphs) + places[kerned])
        places[kerned] = len(codes) + pair_places
        codes += [codes[pair % len(glyphs)] + kern_code(pair // len(glyphs)) for pair in pairs]
    gap_starts, gap_stops = np.append(0, cells.stops + 1), np.append(cells.starts, len(places))
    for gap in np.flatnonzero(gap_starts < gap_stops).tolist():
        places[gap_starts[gap] : gap_stops[gap]] = len(codes)
    places[cells.stops] = len(codes) + 1
    strings = _join([*codes, "", "\n"], places).split("\n")[:-1]  # In a glyph's code, a line end is escaped.
    return strings, last_kerns


def _join(codes: list[str], places: Integers) -> str:
    """The codes at these places. They are filled up to one length for the look-up, and then unfilled."""
    size = max(map(len, codes))
    filled = "".join([code.ljust(size, chr(FILLER)) for code in codes])
    table = np.frombuffer(filled.encode("latin-1"), f"V{size}")
    return table.take(places).tobytes().translate(None, bytes([FILLER])).decode("latin-1")


def _moves(before: str, lengths: Integers, after: str) -> Codes:
    """What `move` gives for each length, between two codes. Calling it would take three times as long."""
    distinct, places = _numbered(-lengths)
    codes = [f"{before} {number}{after}" if number else before + after for number in distinct]
    return np.array(codes, object).take(places)


def _each(numbers: Integers, encode: Callable[[int], str]) -> Codes:
    distinct, places = _numbered(numbers)
    return np.array(list(map(encode, distinct)), object).take(places)


def _numbered(numbers: Integers) -> tuple[list[int], Integers]:
    """The distinct numbers, and the place of each among them. If they lie close, counting beats sorting."""
    least, most = int(numbers.min()), int(numbers.max())
    if most - least > 8 * len(numbers):
        distinct, places = np.unique(numbers, return_inverse=True)
        return distinct.tolist(), places
    offsets = np.subtract(numbers, least, dtype=np.intp)
    occurs = np.zeros(most - least + 1, bool)
    occurs[offsets] = True
    return (np.flatnonzero(occurs) + least).tolist(), (np.cumsum(occurs) - 1).take(offsets)
