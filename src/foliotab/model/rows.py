"""Cells, rows and rules."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from enum import Enum

from foliotab.model import checks
from foliotab.model.content import Content, Look, Note, as_content
from foliotab.model.lengths import Length

ColumnKey = str | int  # A column's name, or its number from 1.


class Labels(Enum):
    """Stands for the row of column labels in a head or tail."""

    LABELS = "labels"


LABELS = Labels.LABELS


@dataclass(frozen=True, kw_only=True)
class Rule:
    """A line across the table, or across `columns`, given as (first, last) or as one column."""

    columns: ColumnKey | Sequence[ColumnKey] | None = None
    double: bool = False
    thickness: Length = "0.05em"
    color: str = "black"
    trim: bool = False
    space_above: Length = 0
    space_below: Length = 0

    def __post_init__(self) -> None:
        checks.check_fields(
            self,
            columns=_check_range,
            double=checks.flag,
            thickness=checks.length,
            color=checks.color,
            trim=checks.flag,
            space_above=checks.length,
            space_below=checks.length,
        )


Rules = Rule | bool | Sequence[Rule]


@dataclass(frozen=True)
class Inset:
    """Text between columns."""

    content: Content
    width: Length


Edge = tuple[Length | Rule | Inset, ...]  # What stands on one side of a cell's text, from left to right.


@dataclass(frozen=True, kw_only=True)
class Area(Look):
    """What cells, rows and columns have in common. A cell overrides its row, and a row its columns."""

    align: str | None = None
    valign: str | None = None
    fill: str | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.check_fields(self, align=checks.align, valign=checks.valign, fill=checks.color)


@dataclass(frozen=True)
class Cell(Area):
    """A cell that spans columns or rows, cites a note or has its own look."""

    content: object = None
    _: KW_ONLY
    colspan: int = 1
    rowspan: int = 1
    note: Content | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.check_fields(
            self, content=as_content, colspan=checks.ordinal, rowspan=checks.ordinal, note=_as_note
        )


@dataclass(frozen=True, kw_only=True)
class EdgedCell(Cell):
    """A cell with its own edges in place of its columns'."""

    left: Edge = ()
    right: Edge = ()


@dataclass(frozen=True)
class Row(Area):
    """A row with its own look, space, rules or say in where the table breaks."""

    cells: Sequence[object] = ()
    _: KW_ONLY
    space_after: Length = 0
    rule_before: Rules = ()
    rule_after: Rules = ()
    keep_with_next: bool = False
    break_after: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.check_fields(
            self,
            cells=_as_cells,
            space_after=checks.signed_length,
            rule_before=as_rules,
            rule_after=as_rules,
            keep_with_next=checks.flag,
            break_after=checks.flag,
        )


@dataclass(frozen=True, kw_only=True)
class MadeRow(Row):
    """A group's heading or a total."""

    space_before: float = 0  # In em.
    role: str = ""  # "group" for a heading, "Artifact" for one that repeats.


def content_of(cell: object) -> Content:
    """All that a cell prints, its note's mark included."""
    if not isinstance(cell, Cell):
        return as_content(cell)
    content = as_content(cell.content)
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


def as_rules(value: object) -> tuple[Rule, ...]:
    if isinstance(value, bool):
        return (Rule(),) * value
    rules = tuple(value) if isinstance(value, list | tuple) else (value,)
    if not all(isinstance(rule, Rule) for rule in rules):
        raise checks.expected("true, a Rule or a list of them", value)
    return rules


def _as_cells(values: object) -> tuple[object, ...]:
    if not isinstance(values, list | tuple):
        raise checks.expected("a list of cells", values)
    return tuple(value if isinstance(value, Cell) else as_content(value) for value in values)


def _as_note(value: Content) -> Note:
    return value if isinstance(value, Note) else Note(value)


def _check_range(value: object) -> tuple[ColumnKey, ...]:
    keys = tuple(value) if isinstance(value, list | tuple) else (value,)
    if len(keys) not in (1, 2) or not all(isinstance(key, str | int) for key in keys):
        raise checks.expected("one column, or the first and the last", value)
    return keys
