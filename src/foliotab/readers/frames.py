"""Reads a pandas DataFrame or Series through its own methods, without importing pandas or pyarrow."""

from collections.abc import Iterator
from typing import Any

from foliotab.errors import FoliotabError
from foliotab.model.batch import Batch, batch_size
from foliotab.model.values import as_text
from foliotab.readers.limits import checked_spool
from foliotab.readers.source import Source


def read_frame(frame: Any) -> Source:
    """The index is printed if it has a name or holds more than row numbers."""
    if not hasattr(frame, "columns"):
        frame = frame.to_frame("" if frame.name is None else frame.name)
    index, depth = frame.index, frame.columns.nlevels
    is_shown = index.nlevels > 1 or index.name is not None or (index.dtype.kind not in "iu" and len(index))
    levels = [index.get_level_values(level).to_series() for level in range(index.nlevels)] if is_shown else []
    columns = [*levels, *(frame.iloc[:, number] for number in range(frame.shape[1]))]
    if not columns:
        raise FoliotabError("the table has no columns", "Give a DataFrame with at least one")
    labels = [[""] * (depth - 1) + [as_text(level.name)] for level in levels]
    for label in frame.columns:
        texts = list(map(as_text, label if depth > 1 else [label]))
        labels.append(sorted(texts, key=bool))  # A column with no lower label has its own in the last row.
    *spanners, names = zip(*labels, strict=True)
    return Source(
        names=names,
        spanners=spanners,
        rows=checked_spool("", _batches(list(map(_tidied, columns)), len(frame))),
    )


def _tidied(column: Any) -> Any:
    """Undo what pandas does to whole numbers with gaps, and to dates."""
    kind = getattr(column.dtype, "kind", "")
    present = column.dropna() if kind in "fM" else None
    if (
        present is not None
        and kind == "f"
        and len(present) < len(column)
        and ((present % 1 == 0) & (present.abs() < 1e15)).all()
    ):
        return column.astype("Int64")
    if kind == "f" and getattr(column.dtype, "itemsize", 8) < 8:
        return column.astype("float64").map(lambda value: float(f"{value:.7g}"))
    if (
        present is not None
        and kind == "M"
        and hasattr(present.dt, "normalize")
        and (present == present.dt.normalize()).all()
    ):
        return column.dt.date
    return column


def _batches(columns: list[Any], count: int) -> Iterator[Batch]:
    size = batch_size(len(columns))
    for start in range(0, count, size):
        yield Batch(start, [column.iloc[start : start + size].tolist() for column in columns])
