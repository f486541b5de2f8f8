"""Makes columns of the objects within JSON records, under spanners that name them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from foliotab.model.batch import Batch, Rows
from foliotab.model.value_column import ValueColumn
from foliotab.readers.source import Hints, Source

_Path = tuple[str, ...]

_DEEPEST = 4  # In keys. A deeper object is printed in one cell.
_MOST_COLUMNS = 60  # From one key of a record.
_SPARSEST = 4  # With this many times more keys in all than in any one record, the keys are data.


class Flattener:
    """Gives each value in an inner object its path as a key. Other keys stay as they are."""

    def __init__(self, sample: Sequence[Any], hints: Hints) -> None:
        self._paths: dict[str, set[_Path]] = {}
        fullest: dict[str, int] = {}
        for row in sample:
            for key, value in row.items() if isinstance(row, dict) else ():
                if isinstance(value, dict):
                    paths = dict(_leaves(value, (key,)))
                    self._paths.setdefault(key, set()).update(paths)
                    fullest[key] = max(fullest.get(key, 0), len(paths))
        self._kept_whole = {
            key for key, paths in self._paths.items() if len(paths) > _SPARSEST * fullest[key] > 0
        }
        # An object that the options take for one column stays one.
        keys = {key for row in sample if isinstance(row, dict) for key in row}
        are_counted = len(keys) in (hints.column_count, hints.listed_columns)
        self._kept_whole |= {
            key for key in keys if are_counted or key.strip().casefold() in hints.named_columns
        }

    def flattened(self, row: dict[str, Any]) -> dict[Any, Any]:
        flat: dict[Any, Any] = {}
        for key, value in row.items():
            if type(value) is dict and key not in self._kept_whole:
                leaves, known = dict(_leaves(value, (key,))), self._paths.setdefault(key, set())
                if len(known) + len(leaves.keys() - known) <= _MOST_COLUMNS:
                    known.update(leaves)
                    flat |= leaves
                    continue
            flat[key] = value
        return flat


def _leaves(value: dict[str, Any], path: _Path) -> Iterator[tuple[_Path, Any]]:
    for key, inner in value.items():
        if type(inner) is dict and len(path) + 1 < _DEEPEST:
            yield from _leaves(inner, (*path, key))
        else:
            yield (*path, key), inner


def under_spanners(source: Source, keys: Sequence[Any]) -> Source:
    """The columns of one object become neighbours, in whatever order their keys turned up."""
    paths: list[_Path] = [key if isinstance(key, tuple) else (key,) for key in keys]
    depth = max(map(len, paths), default=1)
    if depth == 1:
        return source
    first_seen: dict[_Path, int] = {}
    for index, path in enumerate(paths):
        for length in range(1, len(path) + 1):
            first_seen.setdefault(path[:length], index)
    parents = {path[:length] for path in paths for length in range(1, len(path))}
    # A null in place of an object must not leave an empty column beside the object's own.
    empty = {index for index, path in enumerate(paths) if path in parents}
    for batch in source.rows if empty else ():
        empty = {index for index in empty if not any(ValueColumn.of(batch.columns[index]).values)}
    order = sorted(
        set(range(len(paths))) - empty,
        key=lambda index: [first_seen[paths[index][:length]] for length in range(1, len(paths[index]) + 1)],
    )
    above = [paths[index][:-1] + ("",) * (depth - len(paths[index])) for index in order]
    return replace(
        source,
        names=[paths[index][-1] for index in order],
        spanners=list(zip(*above, strict=True)),
        rows=_ReorderedRows(source.rows, order),
    )


@dataclass(frozen=True)
class _ReorderedRows:
    rows: Rows
    order: Sequence[int]

    def __iter__(self) -> Iterator[Batch]:
        for batch in self.rows:
            yield Batch(batch.start, [batch.columns[index] for index in self.order])
