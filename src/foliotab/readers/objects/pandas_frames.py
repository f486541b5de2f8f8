"""Reads a pandas DataFrame or Series through its own methods, so that PyArrow is not needed."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy

from foliotab.model.batch import Batch, batch_size
from foliotab.model.values import NARROW_FLOATS, as_text, shortest_float
from foliotab.readers.limits import checked_spool
from foliotab.readers.objects.rows import empty_source
from foliotab.readers.source import Source, check_has_columns


def read_frame(frame: Any) -> Source:
    if not hasattr(frame, "columns"):
        frame = frame.to_frame("" if frame.name is None else frame.name)
    index, depth = frame.index, frame.columns.nlevels
    is_shown = shows_index(index)
    levels = [index.get_level_values(level).to_series() for level in range(index.nlevels)] if is_shown else []
    columns = [*levels, *(frame.iloc[:, number] for number in range(frame.shape[1]))]
    if not columns and not len(frame):
        return empty_source()
    check_has_columns(columns)
    labels = [[""] * (depth - 1) + [as_text(level.name)] for level in levels]
    for label in frame.columns:
        texts = list(map(as_text, label if depth > 1 else [label]))
        labels.append(sorted(texts, key=bool))  # A column with no lower label has its own in the last row.
    *spanners, names = zip(*labels, strict=True)
    return Source(
        names=names,
        spanners=spanners,
        groups=outer_levels(len(levels)),
        group_style="column",
        rows=checked_spool("", _batches(list(map(tidied_column, columns)), names, len(frame))),
    )


def shows_index(index: Any) -> bool:
    """It is printed if it has a name or holds more than row numbers."""
    return bool(index.nlevels > 1 or index.name is not None or (index.dtype.kind not in "iu" and len(index)))


def outer_levels(count: int) -> list[int]:
    """Of the levels of an index, those whose labels pandas prints once for a run of rows."""
    return list(range(count - 1))


def tidied_column(column: Any) -> Any:
    """Undo what NumPy's types do to whole numbers with gaps, and to dates. The other types hold both."""
    if not isinstance(column.dtype, numpy.dtype) or column.dtype.kind not in "fM":
        return column
    present = column.dropna()
    if column.dtype.kind == "M":
        return column.dt.date if (present == present.dt.normalize()).all() else column
    numbers = present.to_numpy("float64")
    are_whole = (numbers == numpy.floor(numbers)).all() and (abs(numbers) < 1e15).all()
    return column.astype("float64").astype("Int64") if are_whole and len(present) < len(column) else column


def _batches(columns: list[Any], names: Sequence[str], count: int) -> Iterator[Batch]:
    size = batch_size(len(columns))
    for start in range(0, count, size):
        slices = (column.iloc[start : start + size] for column in columns)
        yield Batch(start, list(map(_values, slices, names)))


def _values(column: Any, name: str) -> Sequence[Any]:
    if hasattr(column.dtype, "pyarrow_dtype"):
        import pyarrow

        from foliotab.readers.objects.arrow import only_column

        return only_column(pyarrow.table({name: column.array.__arrow_array__()}))
    values: list[Any] = column.tolist()
    # A categorical or sparse column has its values' type within its own.
    dtype = column.dtype.categories.dtype if hasattr(column.dtype, "categories") else column.dtype
    float_type = str(getattr(dtype, "subtype", dtype)).lower()
    if float_type in NARROW_FLOATS:
        return [shortest_float(value, float_type) if isinstance(value, float) else value for value in values]
    return values
