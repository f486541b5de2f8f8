"""The rows of spanning heads above the column labels."""

from collections.abc import Mapping, Sequence
from itertools import groupby

from foliotab.errors import FoliotabError, located
from foliotab.model.content import Content
from foliotab.model.rows import Cell, ColumnKey, Row, Rule
from foliotab.table.columns import column_index


def spanner_rows(
    found: Sequence[Sequence[Content]],
    given: Mapping[str, Sequence[ColumnKey]],
    names: Sequence[str],
    is_grid: bool,
) -> list[Row | Rule]:
    """`found` are the source's own rows of labels. A given spanner over others goes in a row above them."""
    levels = [
        [(label, *above) if label else () for *above, label in zip(*found[: depth + 1], strict=True)]
        for depth in range(len(found))
    ]
    own: list[list[tuple[Content, ...]]] = []
    with located("spanner"):
        spans = {label: sorted(column_index(key, names) for key in keys) for label, keys in given.items()}
    for label, indexes in sorted(spans.items(), key=lambda item: item[1][-1] - item[1][0]):
        if len(indexes) > 2 and indexes != list(range(indexes[0], indexes[-1] + 1)):
            raise FoliotabError(
                f"the columns under {label!r} are not neighbours", "Order them with select", "spanner"
            )
        columns = range(indexes[0], indexes[-1] + 1)
        level = next((level for level in own if not any(level[index] for index in columns)), None)
        if level is None:
            own.append([()] * len(names))
            level = own[-1]
        level[columns.start : columns.stop] = [(label,)] * len(columns)
    return [item for level in (*reversed(own), *levels) if any(level) for item in _level(level, is_grid)]


def _level(labels: Sequence[tuple[Content, ...]], is_grid: bool) -> list[Row | Rule]:
    cells, rules, start = [], [], 1
    for label, run in groupby(labels):
        count = len(list(run))
        cells += [Cell(label[0], colspan=count, align="center")] if label else [Cell("")] * count
        if label and not is_grid:
            rules.append(
                Rule(columns=(start, start + count - 1), trim=True, thickness="0.035em", space_below="0.1em")
            )
        start += count
    return [Row(cells), *rules]
