"""Where the cells of a row stand, from top to bottom."""

from collections.abc import Sequence

from foliotab.measure.cells import ResolvedCell
from foliotab.text.lines import Block


class Stand:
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
        self.baseline, depth = above, below
        for (cell, block), lift in zip(pairs, lifts, strict=True):
            if cell.valign == "top":
                is_paragraph = cell.measure is not None
                self.baseline = max(self.baseline, lift + max(block.above, above * is_paragraph))
                depth = max(depth, max(block.below, (block.baselines[-1] + below) * is_paragraph) - lift)
        bottoms = [block for cell, block in pairs if cell.valign == "bottom"]
        foot = max((block.lines[-1].below for block in bottoms), default=0)
        self.height = max(
            self.baseline + depth,
            *(block.above + block.baselines[-1] + foot for block in bottoms),
            *(block.height for block in blocks),
            0,
        )
        self.baselines = [
            self.baseline - lift
            if cell.valign == "top"
            else self.height - foot - block.baselines[-1]
            if cell.valign == "bottom"
            else (self.height - block.height) // 2 + block.above
            for (cell, block), lift in zip(pairs, lifts, strict=True)
        ]
        inked = (
            first + block.below for first, block in zip(self.baselines, blocks, strict=True) if block.width
        )
        self.ink = max(inked, default=0)  # Where the lowest text ends.


def _lift(cell: ResolvedCell, block: Block, strut: int) -> int:
    """How far the cell's first baseline lies above the row's."""
    if cell.anchor == "last":
        return block.baselines[-1]
    if cell.anchor == "middle":
        return (block.baselines[-1] - max(0, block.above - strut)) // 2
    return 0
