"""Divides the first rows of a text file into title, preamble, head and data."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from foliotab.errors import FoliotabError, counted
from foliotab.model.patterns import lazy_pattern
from foliotab.readers.header import cell_kind, filled_count, find_start, is_like_data, is_text_row
from foliotab.readers.source import Assumption, Hints
from foliotab.readers.text.heads import Head, is_unit_row, label_count, make_head

_Rows = Sequence[Sequence[str]]

_MOST_HEAD_ROWS = 5
_MOST_TITLE_LINES = 3
_LONGEST_TITLE = 200
_SAMPLED_COLUMNS = 60
_ORNAMENT = lazy_pattern(r"[-=_*#~\s]*")
_FLOURISH = lazy_pattern(r"^#+\s*|^[-=_*]{4,}|[-=_*]{4}(?=[-=_*]*$)[-=_*]*")


class Opening(NamedTuple):
    title: str
    preamble: list[str]
    head: Head | None
    data: int  # The index of the first row of data.


def find_opening(
    rows: _Rows, hints: Hints, name: str, assumptions: list[Assumption], comments: int = 0
) -> Opening:
    """The first `comments` rows are known to be no part of the table."""
    table: _Rows = [*[[]] * comments, *rows[comments:]]
    first = None
    if hints.header_row is None and hints.header is not False:
        if pairs := _pairs_above_series(table):
            has_header = filled_count(table[pairs - 1]) == 2 and is_text_row(table[pairs - 1])
            first = pairs - 1 if has_header else pairs
            if not has_header and hints.header is None:
                hints = hints._replace(header=False)
                cause = "the first row looks like data, so the table has no header"
                assumptions.append(Assumption(cause, "Give --header-row if it has one"))
        else:
            first = _header_under_preamble(table)
    doubts: list[Assumption] = []
    start = find_start(table, hints if first is None else hints._replace(header_row=first + 1), name, doubts)
    stop = start.data
    first = stop if start.header is None else stop - 1
    if hints.header_row is not None and start.header is not None:
        stop = first + (hints.header_depth or 1)
        if stop > len(rows):
            raise FoliotabError(f"row {stop} is missing", "Give a --header-row that the file has", name)
    elif start.header is not None:
        stop = _end_of_head(table, first, assumptions)
        while first > comments and stop - first < _MOST_HEAD_ROWS and _spans(table[first - 1], table[first]):
            first -= 1
        if stop - first > 1:
            cause = f"rows {first + 1} to {stop} are the head"
            assumptions.append(Assumption(cause, "If that is wrong, give --header-row", doubtful=False))
    assumptions += [each for each in doubts if each.doubtful]
    title, preamble = title_and_preamble(rows[:first])
    if (title or preamble) and hints.header_row is None:
        count = counted(sum(1 for row in rows[:first] if filled_count(row)), "row")
        cause = f"the {count} above row {first + 1} became the {'preamble' if preamble else 'title'}"
        may_hold_head = sum(len(_phrases(row)) > 2 and is_text_row(row) for row in rows[comments:first]) > 2
        assumptions.append(Assumption(cause, "If that is wrong, give --header-row", doubtful=may_hold_head))
    return Opening(title, preamble, None if start.header is None else make_head(rows[first:stop]), stop)


def title_and_preamble(rows: _Rows) -> tuple[str, list[str]]:
    rows = [row for row in rows if as_line(row)]
    lines = list(map(as_line, rows))
    may_be_title = [
        len(_phrases(row)) == 1 and len(line) <= _LONGEST_TITLE for row, line in zip(rows, lines, strict=True)
    ]
    if all(may_be_title) and len(lines) <= _MOST_TITLE_LINES:
        return "\n".join(lines), []
    return (lines[0], lines[1:]) if may_be_title[0] else ("", lines)


def as_line(row: Sequence[str]) -> str:
    """A row outside the table, as a line of text. A comment loses its mark, and a line of dashes is empty."""
    phrases = _phrases(row)
    if len(phrases) == 2 and not phrases[0].endswith((":", "：", "=")):
        phrases[0] += ":"
    line = (" " if len(phrases) == 2 else "; ").join(phrases)
    return "" if _ORNAMENT.fullmatch(line) else _FLOURISH.sub("", line).strip()


def _phrases(row: Sequence[str]) -> list[str]:
    """The cells with text. One that starts with a space was cut from the one before at a comma."""
    phrases: list[str] = []
    for cell in filter(str.strip, row):
        if phrases and cell.startswith(" ") and not phrases[-1].endswith(":"):
            phrases[-1] += f",{cell.rstrip()}"
        else:
            phrases.append(cell.strip())
    return phrases


def _pairs_above_series(rows: _Rows) -> int:
    """How many rows of key and value stand above a series of periods and numbers, which is just as wide."""
    if any(filled_count(row[2:]) for row in rows):
        return 0
    filled = {index: [*row, ""] for index, row in enumerate(rows) if filled_count(row)}
    start = next((index for index, row in filled.items() if row[0][:1].isdecimal()), 0)
    values = [cell_kind(row[1]) for index, row in filled.items() if index < start]
    series = [row for index, row in filled.items() if index >= start]
    is_series = all(row[0][:1].isdecimal() and cell_kind(row[1]) in ("number", "") for row in series)
    has_pairs = values.count("text") > _MOST_TITLE_LINES and "number" not in values
    return start if has_pairs and is_series and len(series) > len(values) else 0


def _header_under_preamble(rows: _Rows) -> int | None:
    """The first row that is about as full as the table's, if it is clearly a header."""
    filled = [index for index, row in enumerate(rows) if filled_count(row)]
    lengths = Counter(len(rows[index]) for index in filled if filled_count(rows[index]) > 1)
    if not lengths:
        return None
    length = max(lengths, key=lambda each: each * lengths[each])
    counts = sorted(filled_count(rows[index]) for index in filled if len(rows[index]) == length)
    least = max(1, 0.7 * counts[len(counts) * 9 // 10])
    for place, index in enumerate(filled):
        row = rows[index]
        is_sentence = len(_phrases(row)) == 1 and (len(row) != length or index + 1 not in filled)
        if filled_count(row) <= least or (is_sentence and not _is_spaced(rows[filled[-1]])):
            continue
        above = [rows[each] for each in filled[:place]]
        body = [rows[each] for each in filled[place + 1 :]]
        if not above or not body or not is_text_row(row) or is_like_data(row, body):
            return None
        is_set_off = index - 1 not in filled and filled[place + 1] == index + 1
        is_much_wider = all(2 * len(each) <= len(row) for each in above)
        names_values = any(cell_kind(cell) for cell in _over_values(row, body))
        # Under a header with few names, a row of units would pass for the header.
        is_clear = (is_set_off or is_much_wider or names_values) and not is_unit_row(row)
        follows_data = len(above) > 1 and not is_set_off and filled_count(above[0]) > 2
        return index if is_clear and not (follows_data and not is_text_row(above[-1])) else None
    return None


def _is_spaced(row: Sequence[str]) -> bool:
    return len(row) > 1 and all(cell.startswith(" ") for cell in row[1:])


def _over_values(row: Sequence[str], body: _Rows) -> list[str]:
    """The row's cells in the columns that hold numbers or dates."""
    cells = []
    for column, cell in enumerate(row[:_SAMPLED_COLUMNS]):
        kinds = Counter(cell_kind(each[column]) for each in body if column < len(each))
        if kinds["number"] + kinds["date"] > 2 * kinds["text"]:
            cells.append(cell.strip())
    return cells


def _spans(row: Sequence[str], below: Sequence[str]) -> bool:
    """Whether it has labels for groups of columns, and is not a title or a key with its value."""
    return (
        len(row) == len(below)
        and len(_phrases(row)) > 1
        and filled_count(row[2:]) > 0
        and is_text_row(row)
        and not any(cell.rstrip().endswith(":") for cell in row)
    )


def _repeats_labels(row: Sequence[str]) -> bool:
    return label_count(row) < filled_count(row)


def _end_of_head(rows: _Rows, first: int, assumptions: list[Assumption]) -> int:
    """A further row of the head has words where the data has numbers, and a sign that it is not data."""
    stop = first + 1
    while stop < min(len(rows), first + _MOST_HEAD_ROWS):
        row, above = rows[stop], rows[stop - 1]
        body = [each for each in rows[stop + 1 :] if filled_count(each)]
        if not filled_count(row[1:]) or not (is_text_row(row) or is_unit_row(row)):
            break
        over_values = _over_values(row, body)
        words = [cell for cell in over_values if cell_kind(cell) == "text"]
        has_gaps = label_count(above) < label_count(row)
        has_no_key = not row[0].strip() and all(each[0].strip() for each in body[-10:])
        years = [cell for cell in over_values if cell_kind(cell) == "number"]
        if len(years) > 1 and has_gaps and not is_like_data(row, body):
            words += years
        elif years or not over_values:
            break
        is_varied = len(set(words)) > 1 and any(map(str.isalnum, "".join(words)))
        is_head = (
            (bool(words) and is_unit_row(row))
            or (is_varied and (has_gaps or has_no_key or len(set(words)) > 4))
            or (has_no_key and _repeats_labels(rows[first]))
        )
        if not is_head:
            if is_varied and len(words) == len(over_values) and len(body) > 2:
                cause = f"row {stop + 1} has words where the rest have numbers, and is taken as data"
                remedy = f"Give --header-row {first + 1},{stop + 1} if it is a head, else {first + 1}"
                assumptions.append(Assumption(cause, remedy))
            break
        stop += 1
    return stop
