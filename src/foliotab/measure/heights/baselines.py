"""The height of a row, and the baseline of the first line of each of its cells."""

from collections.abc import Sequence

from foliotab.measure.cells import ResolvedCell
from foliotab.text.lines.filling import Block


class Baselines:
    """Cells at the top share the row's baseline, and cells at the bottom their last one.

    A strut gives the row its least height above and below the baseline. In TeX it also stands on the
    first and the last line of a paragraph cell.
    """

    def __init__(
        self, cells: Sequence[ResolvedCell], blocks: Sequence[Block], above: int, below: int
    ) -> None:
        # The rows of a span leave its cell empty, so it stands like any other.
        cells = [cell._replace(valign="top") if cell.span else cell for cell in cells]
        pairs = list(zip(cells, blocks, strict=True))
        lifts = [_lift(cell, block, above) for cell, block in pairs]
        self.shared, depth = above, below
        for (cell, block), lift in zip(pairs, lifts, strict=True):
            if cell.valign == "top":
                is_paragraph = cell.measure is not None
                self.shared = max(
                    self.shared, lift + (max(block.above, above) if is_paragraph else block.above)
                )
                with_strut = block.baselines[-1] + below if is_paragraph else 0
                depth = max(depth, max(block.below, with_strut) - lift)
        bottoms = [block for cell, block in pairs if cell.valign == "bottom"]
        foot = max((block.lines[-1].below for block in bottoms), default=0)
        self.height = max(
            self.shared + depth,
            *(block.above + block.baselines[-1] + foot for block in bottoms),
            *(block.height for block in blocks),
            0,
        )
        self.firsts = []
        for (cell, block), lift in zip(pairs, lifts, strict=True):
            if cell.valign == "top":
                self.firsts.append(self.shared - lift)
            elif cell.valign == "bottom":
                self.firsts.append(self.height - foot - block.baselines[-1])
            else:
                self.firsts.append((self.height - block.height) // 2 + block.above)
        inked = (first + block.below for first, block in zip(self.firsts, blocks, strict=True) if block.width)
        self.ink = max(inked, default=0)  # Where the lowest text ends.


def _lift(cell: ResolvedCell, block: Block, strut: int) -> int:
    """How far the cell's first baseline lies above the row's."""
    if cell.anchor == "last":
        return block.baselines[-1]
    if cell.anchor == "middle":
        return (block.baselines[-1] - max(0, block.above - strut)) // 2
    return 0
