"""Cuts a row between its lines."""

from bisect import bisect_left
from dataclasses import replace
from itertools import pairwise

from foliotab.measure.heights.rows import NO_RULES, SetCell, SetRow
from foliotab.model import bonds
from foliotab.text.lines.filling import Block


class Slices:
    """A slice is a line of the tallest cell, with the lines of the other cells that end no lower."""

    def __init__(self, row: SetRow) -> None:
        self._cuts = _bottoms(max((each.block for each in row.cells), key=lambda block: block.height))
        self.count = len(self._cuts)
        # They add up to the row's height. What a piece really takes is settled at the break.
        self.heights = [lower - upper for upper, lower in pairwise([0, *self._cuts])]
        self.heights[-1] += row.height - self._cuts[-1]

    def bonds(self, usual: int) -> list[int]:
        return [bonds.LINES if index in (0, self.count - 2) else usual for index in range(self.count - 1)]

    def piece(self, row: SetRow, first: int, stop: int) -> SetRow:
        """The slices from `first` to `stop` as a row. Its cells start at the top."""
        if (first, stop) == (0, self.count):
            return row
        ends = stop == self.count
        return replace(
            row,
            cells=[self._cut(each, first, stop) for each in row.cells],
            before=NO_RULES if first else row.before,
            after=row.after if ends else NO_RULES,
            space_after=row.space_after if ends else 0,
        )

    def _cut(self, cell: SetCell, first: int, stop: int) -> SetCell:
        block = cell.block
        owners = [bisect_left(self._cuts, bottom, hi=self.count - 1) for bottom in _bottoms(block)]
        start, end = bisect_left(owners, first), bisect_left(owners, stop)
        if start == end:
            block = Block([block.lines[0]._replace(width=0, pieces=(), marks=(), above=0, below=0)], [0])
        else:
            block = Block(
                block.lines[start:end], [each - block.baselines[start] for each in block.baselines[start:end]]
            )
        at_top = cell.cell if cell.label else cell.cell._replace(valign="top", anchor="first")
        return cell._replace(cell=at_top, block=block, insets=() if first else cell.insets)


def _bottoms(block: Block) -> list[int]:
    return [
        block.above + baseline + line.below
        for line, baseline in zip(block.lines, block.baselines, strict=True)
    ]
