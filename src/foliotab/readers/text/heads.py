"""Makes names, labels and spanners from a head of one or more rows."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from foliotab.model.patterns import lazy_pattern

_UNIT = lazy_pattern(
    r"\[.{1,20}\]|\(.{1,20}\)|(?:in |per )?(?:"
    r"[%‰$€£¥]|°[CFK]?|deg ?[CF]?|[pnuµμmcdhkMGT]?(?:[mgslLtVAWJNKFB]|Hz|Pa|Wh|Ah|bar|mol|Ω|eV)[23²³]?"
    r"|h|hrs?|d|yr|min|sec|ha|ft|in|mi|lbs?|oz|gal|psi|pp[mb]|rpm|mph|kph|dBm?|pcs|kcal|rad|EUR|USD|GBP|CHF|JPY"
    r"|(?i:(?:second|minute|hour|day|week|month|year|volt|ampere|watt|meter|metre|degree|tonne|dollar|euro"
    r"|percent|number|count|person|unit|thousand|million)s?)"
    r")(?:/\w{1,5})*"
)


class Head(NamedTuple):
    names: list[str]
    lines: list[list[str]]  # Of each column's label.
    spanners: list[list[str]]

    @property
    def labels(self) -> list[str] | None:
        labels = ["\n".join(lines) for lines in self.lines]
        return None if labels == self.names else labels


def is_unit_row(row: Sequence[str]) -> bool:
    """Its first cell may say what the row is."""
    cells = [cell.strip() for cell in row]
    if cells and cells[0].lower().rstrip(":") in ("unit", "units"):
        cells[0] = ""
    units = [cell for cell in cells if cell not in ("", "-")]
    return bool(units) and all(map(_UNIT.fullmatch, units))


def label_count(row: Sequence[str]) -> int:
    """Equal neighbours are one label."""
    return sum(1 for label, _ in groupby(map(str.strip, row)) if label)


def make_head(rows: Sequence[Sequence[str]], *, has_spans: bool = False) -> Head:
    """The row with the most labels has the names. Those above span, and those below are further lines.

    With `has_spans`, a label stands in every cell that it covers. Without, it may be followed by gaps.
    """
    width = max(map(len, rows))
    grid = [[cell.strip() for cell in row] + [""] * (width - len(row)) for row in rows]
    counts = [0 if level and is_unit_row(row) else label_count(row) for level, row in enumerate(grid)]
    fullest = [level for level, count in enumerate(counts) if count == max(counts)]
    upper, lower = grid[fullest[0]], grid[fullest[-1]]
    has_gaps = any(below and not above for above, below in zip(upper[1:], lower[1:], strict=True))
    level = fullest[-1] if has_spans or has_gaps else fullest[0]
    spanners = grid[:level]
    lines = [[line for line, _ in groupby(column) if line] for column in zip(*grid[level:], strict=True)]
    if not has_spans:
        for depth, row in enumerate(spanners):
            _spread(row, spanners[:depth], list(map(any, zip(*grid[depth + 1 :], strict=True))))
    for column, own in enumerate(lines):
        for row in reversed(spanners):
            label = row[column]
            is_alone = row[max(0, column - 1) : column + 2].count(label) == 1
            if label and not own and is_alone:
                own.append(label)
            if label and own[:1] != [label]:
                break
            row[column] = ""
    return Head([own[0] if own else "" for own in lines], lines, [row for row in spanners if any(row)])


def _spread(row: list[str], above: list[list[str]], has_label_below: list[bool]) -> None:
    """A merged cell is saved as its text and then gaps. A row that repeats its labels has real gaps."""
    if any(left and left == right for left, right in pairwise(row)):
        return
    for column in range(1, len(row)):
        has_same_parents = all(parent[column] == parent[column - 1] for parent in above)
        if not row[column] and all(has_label_below[column - 1 : column + 1]) and has_same_parents:
            row[column] = row[column - 1]
