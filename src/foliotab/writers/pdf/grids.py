"""Encodes the text of a batch of rows, each distinct cell once, with array operations.

A cell's code moves the pen from the end of the column before to the end of its own, along the baseline of the
row's first cell. So the code of a row is the codes of its cells, joined.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from foliotab.model.arrays import Integers
from foliotab.model.glyphs import GlyphLines, RunStyle
from foliotab.model.graphics import Glyphs, GridColumn, PlacedCells, TextGrid
from foliotab.writers.pdf.syntax import decimal
from foliotab.writers.pdf.text import FILLER, TextEncoder, base_style, glyph_code, kern_code, move

Codes = NDArray[np.object_]  # Of strings, which + joins one by one.


class EncodedGrid(NamedTuple):
    base: RunStyle
    codes: Codes  # Of the distinct cells, and then of the distinct ends of rows.
    places: Integers  # By row: where each of its cells is in `codes`, and then its end.
    moves: Codes  # By row: the operator that leads to the next.
    baselines: Integers  # Of each row's first cell, from the top of the row.

    def cells(self, rows: slice) -> Codes:
        """By row and column."""
        return self.codes.take(self.places[rows, :-1])

    def operators(self, rows: slice) -> str:
        """Those that show the rows. The end of a row closes its array and opens that of the next."""
        return f"[{''.join(self.codes.take(self.places[rows].ravel()[:-1]).tolist())}]TJ"


def encode_grid(grid: TextGrid, encoder: TextEncoder) -> EncodedGrid:
    base = base_style(grid.style)
    baselines = np.broadcast_to(grid.columns[0].baselines, len(grid.heights))
    places = np.empty((len(grid.columns) + 1, len(baselines)), np.int32)
    by_column, start, count = [], 0, 0
    for place, column in enumerate(grid.columns):
        own = _ColumnEncoder(column, start, base, encoder)
        codes, indexes = own.encode(), column.indexes
        if np.any(column.baselines != grid.columns[0].baselines):  # Then equal cells may differ in height.
            codes, indexes = (
                own.lowered(codes[indexes], column.baselines - baselines),
                np.arange(len(indexes)),
            )
        places[place] = indexes + count
        by_column.append(codes)
        start, count = own.end, count + len(codes)
    steps, step_places = _numbered(grid.heights + np.diff(baselines, append=0))
    moves = np.array([f"0 {decimal(-step, 6)} Td\n" for step in steps], object)
    places[-1] = step_places + count
    codes = np.concatenate([*by_column, "]TJ " + moves + "["])
    return EncodedGrid(base, codes, places.T, moves.take(step_places), baselines)


class _ColumnEncoder:
    """Positions are in thousandths of the base's em, each rounded once so that errors do not add up."""

    def __init__(self, column: GridColumn, start: int, base: RunStyle, encoder: TextEncoder) -> None:
        self._column, self._base, self._encoder = column, base, encoder
        self._unit = base.size // 1000
        self.end = round(column.right / self._unit)
        # Readers see no gap between two cells in a move backwards, so from right to left each starts afresh.
        runs_back = round(column.left / self._unit) < start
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

    def _encode_cells(self, cells: PlacedCells) -> Codes:
        lines, encoder = cells.lines, self._encoder
        enter, leave = encoder.switch(self._base, lines.style), encoder.switch(lines.style, self._base)
        strings, last_kerns = _encode_glyphs(lines, encoder)
        lefts = np.rint(cells.xs / self._unit).astype(np.int64)
        advances = lines.widths - last_kerns * (lines.style.size // 1000)
        rights = lefts + np.rint(advances / self._unit).astype(np.int64)
        before = _moves(self._opening, lefts - self._start, f"{enter}(")
        after = _moves(f"){leave}", self.end - rights, "")
        codes: Codes = before + np.fromiter(strings, object, len(strings)) + after
        # No string may be empty: PDFium would lose the moves around it, and show the next cell too far left.
        codes[lines.starts == lines.stops] = self._opening + move(self.end - self._start)
        if len(codes) > len(lines.first_lines):
            codes = np.add.reduceat(self.lowered(codes, cells.ys), lines.first_lines)
        for place, others in cells.others.items():
            if others:
                codes[place] = "".join(map(self._encode_line, others)) + move(self.end)
        return codes

    def _encode_line(self, line: Glyphs) -> str:
        """It leaves the pen at the start of the row."""
        there, back = f"{decimal(line.x)} {decimal(-line.y)}", f"{decimal(-line.x)} {decimal(line.y)}"
        return f"]TJ {there} Td[{self._encoder.encode(line.pieces, self._base)}]TJ {back} Td["


def _encode_glyphs(lines: GlyphLines, encoder: TextEncoder) -> tuple[list[str], Integers]:
    """The inside of each line's string, and the kern after its last glyph, which is not in the string."""
    glyphs, places = _numbered(lines.glyphs)
    own_advances = encoder.use(lines.style.font, glyphs)
    encoder.longest_string = max(encoder.longest_string, 2 * int((lines.stops - lines.starts).max()))
    kerns = lines.advances - np.array([own_advances[glyph] for glyph in glyphs], np.int32).take(places)
    last_kerns = kerns[lines.stops - 1].astype(np.int64)
    kerns[lines.stops - 1] = 0
    # Each place names a code: that of a glyph, that of a glyph with a kern, a line end, or nothing.
    codes = list(map(glyph_code, glyphs))
    if len(kerned := np.flatnonzero(kerns != 0)):
        pairs, pair_places = _numbered(kerns[kerned].astype(np.int64) * len(glyphs) + places[kerned])
        places[kerned] = len(codes) + pair_places
        codes += [codes[pair % len(glyphs)] + kern_code(pair // len(glyphs)) for pair in pairs]
    gap_starts, gap_stops = np.append(0, lines.stops + 1), np.append(lines.starts, len(places))
    for gap in np.flatnonzero(gap_starts < gap_stops).tolist():
        places[gap_starts[gap] : gap_stops[gap]] = len(codes)
    places[lines.stops] = len(codes) + 1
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
