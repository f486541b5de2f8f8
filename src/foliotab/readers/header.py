"""Finds where the table starts among the first rows of a file or sheet: title, header, data."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from foliotab.errors import FoliotabError, counted
from foliotab.model.numbers import MISSING, parse_number
from foliotab.readers.limits import check_source_width
from foliotab.readers.source import Assumption, Hints

OPENING_ROWS = 100
_DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}\b.*")
_CODE = re.compile(r"([A-Z]{1,6})[-_ ]?\d+[A-Z\d_-]*")
_YEAR = re.compile(r"(19|20)\d\d")


class Start(NamedTuple):
    title: str
    header: Sequence[str] | None
    data: int  # The index of the first row of data.


def find_start(
    rows: Sequence[Sequence[str]], hints: Hints, name: str, assumptions: list[Assumption]
) -> Start:
    check_source_width(max(map(len, rows), default=0), name)
    filled = [index for index, row in enumerate(rows) if filled_count(row)]
    if not filled:
        raise FoliotabError("there is nothing to read", "Give a file with at least a header", name)
    if hints.header_row is not None:
        first = hints.header_row - 1
        if first not in filled:
            remedy = f"Give a --header-row among the first {OPENING_ROWS} that has text"
            raise FoliotabError(f"row {hints.header_row} is empty or missing", remedy, name)
    else:
        first = filled[0] if hints.header is False else _first_of_table(rows, filled)
    title = "\n".join(
        " ".join(filter(None, map(str.strip, rows[index]))) for index in filled if index < first
    )
    if title and hints.header_row is None:
        cause = f"the {counted(filled.index(first), 'row')} above row {first + 1} became the title"
        assumptions.append(Assumption(cause, "If that is wrong, give --header-row", doubtful=False))
    has_header = hints.header
    if has_header is None:
        body = [rows[index] for index in filled if index > first]
        has_header = hints.header_row is not None or not is_like_data(rows[first], body)
        if not has_header:
            cause = "the first row looks like data, so the table has no header"
            assumptions.append(Assumption(cause, "Give --header or --no-header to say which it is"))
    return Start(title, rows[first], first + 1) if has_header else Start(title, None, first)


def filled_count(row: Sequence[str]) -> int:
    return sum(1 for cell in row if cell.strip())


def _first_of_table(rows: Sequence[Sequence[str]], filled: list[int]) -> int:
    """A title is a lone cell, or a block of narrow rows that an empty row sets off."""
    usual = max(
        Counter(filled_count(rows[index]) for index in filled).most_common(2),
        key=lambda pair: (pair[1] > 1, pair[0]),
    )[0]
    wide = next((index for index in filled if filled_count(rows[index]) >= usual), filled[0])
    gaps = [index for index in filled[1:] if index <= wide and index - 1 not in filled]
    if (
        gaps
        and usual > 1
        and is_text_row(rows[gaps[-1]])
        and len([index for index in filled if index < gaps[-1]]) <= 20
    ):
        filled = [index for index in filled if index >= gaps[-1]]
    for index in filled[:10]:
        if filled_count(rows[index]) > 1:
            lone = [rows[each] for each in filled if each < index]
            left = next(column for column, cell in enumerate(rows[index]) if cell.strip())
            starts_left = all(filled_count(row[: left + 1]) or filled_count(rows[index]) > 2 for row in lone)
            is_header = (
                is_text_row(rows[index])
                or filled_count(rows[index]) > 2
                or all(len(row) == 1 for row in lone)
            )
            if lone and len(lone[0]) < len(rows[index]) and not is_header and not lone[-1][0].strip():
                return filled[len(lone) - 1]  # It labels the values, and not their keys.
            return index if starts_left and is_header else filled[0]
    return filled[0]


def cell_kind(cell: str) -> str:
    cell = cell.strip()
    return (
        ""
        if cell in MISSING
        else "date"
        if _DATE.fullmatch(cell)
        else "number"
        if parse_number(cell)
        else "text"
    )


def is_text_row(row: Sequence[str]) -> bool:
    return all(cell_kind(cell) in ("", "text") or _YEAR.fullmatch(cell.strip()) for cell in row)


def is_like_data(first: Sequence[str], body: Sequence[Sequence[str]]) -> bool:
    """Whether the first row has numbers and dates wherever the rest have, or else a code like theirs."""
    typed = []
    for column, cell in enumerate(first):
        values = [
            row[column].strip() for row in body if column < len(row) and row[column].strip() not in MISSING
        ]
        kinds = set(map(cell_kind, values))
        if kinds in ({"number"}, {"date"}) and cell_kind(cell):
            is_year_label = _YEAR.fullmatch(cell.strip()) and not all(map(_YEAR.fullmatch, values))
            typed.append({cell_kind(cell)} == kinds and not is_year_label)
        elif _is_one_of_the_codes(cell.strip(), values):
            typed.append(True)
    counts_up = [cell for cell in first if cell] == list(
        map(str, range(filled_count(first)))
    ) and filled_count(first) > 1
    return bool(typed) and all(typed) and not counts_up


def _is_one_of_the_codes(cell: str, values: Sequence[str]) -> bool:
    """As AB1 is above AB2 and CD1. A label such as ISO3 has letters of its own, or starts every code."""
    if not (own := _CODE.fullmatch(cell)) or all(value.startswith(cell) for value in values):
        return False
    letters = [match[1] for match in map(_CODE.fullmatch, values) if match]
    return own[1] in letters and 2 * len(letters) > len(values)
