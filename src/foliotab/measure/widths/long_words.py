"""Finds the few cells of a column that may hold its widest word, by counting letters."""

from heapq import nlargest
from operator import itemgetter

from foliotab.measure.cells import ResolvedCell, resolve_cells
from foliotab.model.columns import TextColumn
from foliotab.model.content import plain_text
from foliotab.model.plan import TablePlan
from foliotab.model.rows import content_of, spanned

_CANDIDATES = 8  # Of each kind, in each batch.


def cells_with_long_words(plan: TablePlan, index: int) -> list[ResolvedCell]:
    """Words of letters alone may be hyphenated, so the others are counted apart."""
    cells: list[ResolvedCell] = []
    for batch in plan.rows:
        column = TextColumn.of(batch.columns[index])
        offsets = dict(zip(column, range(len(column)), strict=True))
        offsets |= {plain_text(content): offset for offset, content in column.exceptions.items()}
        for offset, row in batch.rich.items():
            own = (
                cell
                for start, stop, cell in spanned(row, len(plan.columns))
                if (start, stop) == (index, index + 1)
            )
            offsets[plain_text(content_of(next(own, "")))] = offset
        words = {
            word: offset for text, offset in offsets.items() for word in text.split() if "://" not in word
        }
        for is_alphabetic in (True, False):
            lengths = (
                (len(word), offset) for word, offset in words.items() if word.isalpha() == is_alphabetic
            )
            for _, offset in nlargest(_CANDIDATES, lengths, key=itemgetter(0)):
                row = batch.rich.get(offset) or batch.row(offset)
                cells += [
                    cell for cell in resolve_cells(plan, row) if (cell.start, cell.stop) == (index, index + 1)
                ]
    return cells
