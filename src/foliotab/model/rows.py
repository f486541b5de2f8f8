"""Cells, rows and rules."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from enum import Enum
from typing import Any, Self, cast

from foliotab.model import checks
from foliotab.model.content import Content, Look, Note, as_content
from foliotab.model.lengths import Length
from foliotab.options.declaration import Checked, option, option_class

ColumnKey = str | int  # A column's name, or its number from 1.


class Labels(Enum):
    """Stands for the row of column labels in a head or tail."""

    LABELS = "labels"


LABELS = Labels.LABELS


def _check_range(value: object) -> tuple[ColumnKey, ...]:
    keys = tuple(value) if isinstance(value, list | tuple) else (value,)
    if len(keys) not in (1, 2) or not all(isinstance(key, str | int) for key in keys):
        raise checks.expected("one column, or the first and the last", value)
    return keys


@option_class(kw_only=True)
class Rule(Checked):
    """A line across the table, or across some of its columns."""

    columns: ColumnKey | Sequence[ColumnKey] | None = option(default=None, check=_check_range)
    """One column, or the first and the last. By default all."""

    double: bool = option(default=False, check=checks.flag)
    """Draw two lines."""

    thickness: Length = option(default="0.05em", check=checks.length)
    """The thickness of the line."""

    color: str = option(default="black", check=checks.color)
    """The colour of the line."""

    trim: bool = option(default=False, check=checks.flag)
    """Shorten both ends, so that rules side by side do not touch."""

    space_above: Length = option(default=0, check=checks.length)
    """The space above the line."""

    space_below: Length = option(default=0, check=checks.length)
    """The space below the line."""


Rules = Rule | bool | Sequence[Rule]


@dataclass(frozen=True)
class Inset:
    """Text between columns."""

    content: Content
    width: Length


Edge = tuple[Length | Rule | Inset, ...]  # What stands on one side of a cell's text, from left to right.


@option_class(kw_only=True)
class Area(Look):
    """What cells, rows and columns have in common. A cell overrides its row, and a row its columns."""

    align: str | None = option(default=None, check=checks.align)
    """`left`, `center`, `right`, `justify` or `decimal`."""

    valign: str | None = option(default=None, check=checks.valign)
    """`top`, `middle` or `bottom`."""

    fill: str | None = option(default=None, check=checks.color)
    """The colour of the background."""


def _as_note(value: Content) -> Note:
    return value if isinstance(value, Note) else Note(value)


@option_class()
class Cell(Area):
    """A cell that spans columns or rows, cites a note or has its own look."""

    content: object = option(default=None, check=as_content)
    """Text or any value. In a table's `cells`, leave it out to keep the value that is there."""

    _: KW_ONLY

    colspan: int = option(default=1, check=checks.ordinal)
    """The number of columns that it spans."""

    rowspan: int = option(default=1, check=checks.ordinal)
    """The number of rows that it spans."""

    note: Content | None = option(default=None, check=_as_note, toml="content")
    """A footnote, as text or a Note, whose mark follows the content."""


@option_class(kw_only=True)
class EdgedCell(Cell):
    """A cell with its own edges in place of its columns'."""

    left: Edge = ()
    right: Edge = ()

    def holding(self, content: Content) -> Self:
        given: dict[str, Any] = vars(self) | {"content": content}
        return type(self)(**given)


def _as_cells(values: object) -> tuple[object, ...]:
    if not isinstance(values, list | tuple):
        raise checks.expected("a list of cells", values)
    return tuple(value if isinstance(value, Cell) else as_content(value) for value in values)


def as_rules(value: object) -> tuple[Rule, ...]:
    if isinstance(value, bool):
        return (Rule(),) * value
    rules = tuple(value) if isinstance(value, list | tuple) else (value,)
    if not all(isinstance(rule, Rule) for rule in rules):
        raise checks.expected("true, a Rule or a list of them", value)
    return rules


@option_class()
class Row(Area):
    """A row with its own look, space, rules or say in where the table breaks."""

    cells: Sequence[object] = option(default=(), check=_as_cells)
    """A value or a Cell for each column."""

    _: KW_ONLY

    space_after: Length = option(default=0, check=checks.signed_length)
    """Space below the row, which is dropped at the end of a part."""

    rule_before: Rules = option(default=(), check=as_rules, toml="rules")
    """True, a Rule or a list of them, to draw above the row."""

    rule_after: Rules = option(default=(), check=as_rules, toml="rules")
    """True, a Rule or a list of them, to draw below the row."""

    keep_with_next: bool = option(default=False, check=checks.flag)
    """Never break after this row."""

    break_after: bool = option(default=False, check=checks.flag)
    """Force a break after this row."""


@option_class(kw_only=True)
class MadeRow(Row):
    """A group's heading or a total."""

    space_before: float = 0  # In em.
    role: str = ""  # "group" for a heading, "Artifact" for one that repeats.


def content_of(cell: object) -> Content:
    """All that a cell prints, its note's mark included."""
    if not isinstance(cell, Cell):
        return as_content(cell)
    content = (
        as_content(None) if cell.content is None else cast(Content, cell.content)
    )  # Cell has checked it.
    return content if cell.note is None else (content, cell.note)


def row_content(row: Row) -> Content:
    return tuple(map(content_of, row.cells))


def span_of(cell: object) -> int:
    return cell.colspan if isinstance(cell, Cell) else 1


def spanned(row: Row, columns: int) -> list[tuple[int, int, object]]:
    """Each cell with the column it starts at and the one it stops before. A short row is filled up."""
    cells, start = [], 0
    for cell in row.cells:
        stop = start + span_of(cell)
        cells.append((start, stop, cell))
        start = stop
    return cells + [(index, index + 1, "") for index in range(start, columns)]
