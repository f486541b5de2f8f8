"""Takes rows out of a source's batches, and joins such pieces, with their styles and their rich rows."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, chain
from typing import Any

import numpy as np

from foliotab.model.arrays import Integers
from foliotab.model.batch import Batch
from foliotab.model.columns import TextColumn
from foliotab.model.joined_texts import pick
from foliotab.model.value_column import ValueColumn
from foliotab.model.values import as_texts


def take_rows(batch: Batch, rows: Integers) -> Batch:
    columns = [_take_values(column, rows) for column in batch.columns]
    taken = enumerate(rows.tolist()) if batch.rich else ()
    rich = {place: batch.rich[row] for place, row in taken if row in batch.rich}
    return Batch(0, columns, rich, looks=batch.looks)


def _take_values(column: Sequence[Any], rows: Integers) -> Sequence[Any]:
    if _has_more_than_values(column):
        return ValueColumn.of(column).take(rows)
    if isinstance(column, ValueColumn | TextColumn):
        distinct = ValueColumn.of(column)
        return pick(distinct.values, distinct.indexes[rows])
    return pick(column, rows)


def _has_more_than_values(column: Sequence[Any]) -> bool:
    return isinstance(column, ValueColumn) and (column.texts is not None or bool(column.styling))


def join_pieces(pieces: Sequence[Batch]) -> Batch:
    looks = list(dict.fromkeys(look for piece in pieces for look in piece.looks))
    style_of = {look: style for style, look in enumerate(looks)}
    new_styles: list[Integers] = [
        np.array([style_of[look] for look in piece.looks], np.int32) for piece in pieces
    ]
    starts = list(accumulate(map(len, pieces[:-1]), initial=0))
    columns = [
        _join_styled(list(map(ValueColumn.of, parts)), starts, new_styles)
        if any(map(_has_more_than_values, parts))
        else list(chain.from_iterable(parts))
        for parts in zip(*(piece.columns for piece in pieces), strict=True)
    ]
    return Batch(0, columns, _join_by_row([piece.rich for piece in pieces], starts), looks=looks)


def _join_styled(parts: list[ValueColumn], starts: list[int], new_styles: list[Integers]) -> ValueColumn:
    firsts = accumulate((len(part.values) for part in parts), initial=0)
    indexes = np.concatenate([part.indexes + first for part, first in zip(parts, firsts, strict=False)])
    joined = ValueColumn([value for part in parts for value in part.values], indexes)
    if any(part.texts is not None for part in parts):
        texts = (as_texts(part.values) if part.texts is None else part.texts for part in parts)
        joined.texts = list(chain.from_iterable(texts))
    if any(part.styles is not None for part in parts):
        pairs = zip(parts, new_styles, strict=True)
        joined.styles = np.concatenate([new[_or_zeros(part.styles, len(part))] for part, new in pairs])
    if any(part.indents is not None for part in parts):
        joined.indents = np.concatenate([_or_zeros(part.indents, len(part)) for part in parts])
    if exceptions := _join_by_row([part.exceptions for part in parts], starts):
        joined.exceptions = exceptions
    if spans := _join_by_row([part.spans for part in parts], starts):
        joined.spans = spans
    return joined


def _or_zeros(numbers: Integers | None, count: int) -> Integers:
    return np.zeros(count, np.int32) if numbers is None else numbers


def _join_by_row(parts: Sequence[Mapping[int, Any]], starts: list[int]) -> dict[int, Any]:
    pairs = zip(starts, parts, strict=True)
    return {start + row: each for start, part in pairs for row, each in part.items()}
