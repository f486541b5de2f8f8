"""Takes rows out of a source's batches, and joins such pieces, with their styles and their rich rows."""

from collections.abc import Sequence
from itertools import accumulate, chain
from typing import Any

import numpy as np

from foliotab.model.arrays import Integers
from foliotab.model.batch import Batch
from foliotab.model.columns import TextColumn
from foliotab.model.value_column import ValueColumn, pick


def take_rows(batch: Batch, rows: Integers) -> Batch:
    columns = []
    for column in batch.columns:
        is_indexed = isinstance(column, ValueColumn | TextColumn)
        distinct = ValueColumn.of(column) if is_indexed else None
        values = pick(column, rows) if distinct is None else pick(distinct.values, distinct.indexes[rows])
        styles = getattr(column, "styles", None)
        columns.append(
            _styled(
                values, None if styles is None else styles[rows]
            )
        )
    taken = enumerate(rows.tolist()) if batch.rich else ()
    return Batch(
        0, columns, {place: batch.rich[row] for place, row in taken if row in batch.rich}, looks=batch.looks
    )


def join_pieces(pieces: Sequence[Batch]) -> Batch:
    looks = list(dict.fromkeys(look for piece in pieces for look in piece.looks))
    style_of = {look: style for style, look in enumerate(looks)}
    new_styles = [np.array([style_of[look] for look in piece.looks]) for piece in pieces]
    columns = []
    for parts in zip(*(piece.columns for piece in pieces), strict=True):
        styles = [getattr(part, "styles", None) for part in parts]
        joined = None
        if any(each is not None for each in styles):
            triples = zip(parts, styles, new_styles, strict=True)
            joined = np.concatenate(
                [np.zeros(len(part), int) if own is None else new[own] for part, own, new in triples]
            )
        columns.append(_styled(list(chain.from_iterable(parts)), joined))
    starts = accumulate(map(len, pieces), initial=0)
    rich = {
        start + offset: row
        for start, piece in zip(starts, pieces, strict=False)
        for offset, row in piece.rich.items()
    }
    return Batch(0, columns, rich, looks=looks)


def _styled(values: list[Any], styles: Integers | None) -> Sequence[Any]:
    if styles is None:
        return values
    column = ValueColumn.of(values)
    column.styles = styles
    return column
