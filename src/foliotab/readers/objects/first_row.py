"""Tells whether the first of a list of tuples is the header or a record."""

import datetime
from collections.abc import Sequence
from itertools import pairwise
from numbers import Number
from typing import Any

from foliotab.model.values import Numeral, is_missing
from foliotab.readers.source import Assumption

SAMPLE_ROWS = 20
_REMEDY = "Pass header=True or header=False to say which it is"


def has_values(row: object) -> bool:
    """A row of texts alone is always the header."""
    return isinstance(row, list | tuple) and any(_kind(cell) in ("number", "date", "flag") for cell in row)


def is_record(first: Sequence[Any], rest: Sequence[object], assumptions: list[Assumption]) -> bool:
    """It is if it has the types of the rest, and its numbers are not years or the steps of a scale."""
    rows = [row for row in rest if isinstance(row, list | tuple) and len(row) == len(first)]
    if not rows:
        return not rest and any(_kind(cell) == "number" and not _is_year(cell) for cell in first)
    columns = [[cell for cell in column if _kind(cell)] for column in zip(*rows, strict=True)]
    pairs = [(cell, column) for cell, column in zip(first, columns, strict=True) if _kind(cell) and column]
    if not all(_kind(cell) in map(_kind, column) for cell, column in pairs):
        return False
    typed = [(cell, column) for cell, column in pairs if _kind(cell) != "text"]
    if all(_is_year(cell) and not all(map(_is_year, column)) for cell, column in typed):
        return False
    if _is_scale(first) and not any(map(_is_scale, rows)):
        cause = "the first row has numbers that rise like labels, so it is taken as the header"
        if list(first) != list(range(len(first))):
            assumptions.append(Assumption(cause, _REMEDY))
        return False
    return True


def _kind(cell: Any) -> str:
    if is_missing(cell):
        return ""
    if isinstance(cell, bool):
        return "flag"
    if isinstance(cell, Number | Numeral):
        return "number"
    return "date" if isinstance(cell, datetime.date | datetime.time | datetime.timedelta) else "text"


def _is_year(cell: Any) -> bool:
    text = str(cell) if isinstance(cell, Numeral) or (_kind(cell) == "number" and abs(cell) < 3000) else ""
    return len(text) == 4 and text.isdecimal() and "1800" <= text < "2200"


def _is_scale(row: Sequence[Any]) -> bool:
    """Whether it is at most one text and then rising numbers, as in ("Dose", 10, 20, 50)."""
    steps = row[1:] if _kind(row[0]) != "number" else row
    if len(steps) < 2 or any(_kind(cell) != "number" for cell in steps):
        return False
    try:
        return all(left < right for left, right in pairwise(map(float, steps)))
    except (OverflowError, TypeError):
        return False
