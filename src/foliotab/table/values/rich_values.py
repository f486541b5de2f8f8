"""Finds the values of a column among rows that are set cell by cell."""

from typing import Any

from foliotab.model.batch import Batch
from foliotab.model.content import as_content, leaves, plain_text
from foliotab.model.rows import Cell, spanned
from foliotab.model.values import Shown


def values_with_rich(batch: Batch, index: int) -> list[Any]:
    """The values of a source's column, those in rich rows included. A span's is in its first column."""
    values = list(batch.columns[index])
    for offset, row in batch.rich.items():
        cell = next((cell for start, _, cell in spanned(row, len(batch.columns)) if start == index), "")
        content = as_content(cell.content if isinstance(cell, Cell) else cell)
        leaf = next((leaf for leaf in leaves(content) if isinstance(leaf, Shown)), None)
        if leaf is None:
            values[offset] = plain_text(content)
        else:
            values[offset] = leaf if leaf.is_formatted else leaf.value
    return values
