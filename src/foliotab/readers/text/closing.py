"""Finds the notes that follow a table in a delimited file."""

import csv
from collections import deque
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from foliotab.model.patterns import lazy_pattern
from foliotab.readers.files import InputFile
from foliotab.readers.header import filled_count
from foliotab.readers.text.opening import as_line

_MOST_ROWS = 200
_NOTE_START = lazy_pattern(r"(?i)# |[-=_]{4}|\*+ |©|(?:source|note|quelle|fuente|fonte)s? ?:")
_WORDS_OF_A_SENTENCE = 8


class Closing(NamedTuple):
    table_lines: int  # How many lines come before the notes.
    notes: list[str]


def may_have_notes(file: InputFile, delimiter: str) -> bool:
    """A glance at the last line, which spares most files a second reading."""
    ending = file.ending(4096).replace(b"\0", b"").decode("latin-1")
    last = ending.rstrip(f'{delimiter}"\r\n ').replace("\r", "\n").rpartition("\n")[2]
    cells = last.replace(", ", " ").split(delimiter)
    return len(cells) <= 1 or last.startswith("#") or (last.startswith('"') and last.count('"') == 1)


def find_closing(lines: Iterable[str], delimiter: str) -> Closing | None:
    reader = csv.reader(lines, delimiter=delimiter)
    try:
        last = deque(((reader.line_num, row) for row in reader), _MOST_ROWS)
    except csv.Error:  # The reading of the rows reports it, with its line.
        return None
    rows = [row for _, row in last]
    width = max((len(row) for row in rows if not _is_prose(row)), default=0)
    table = [index for index, row in enumerate(rows) if not _may_be_note(row, width)]
    if len(table) < 2:
        return None
    has_long_keys = any(_is_sentence(rows[index]) for index in table[1:])
    for index in range(table[-1] + 1, len(rows)):
        row = rows[index]
        if not filled_count(row):
            continue
        is_set_off = width > 2 and not filled_count(rows[index - 1])
        has_words = any(len(as_line(each).split()) > 2 for each in rows[index:])
        if (
            _NOTE_START.match(row[0])
            or (not has_long_keys and _is_sentence(row))
            or (is_set_off and has_words)
        ):
            return Closing(last[index - 1][0], list(filter(None, map(as_line, rows[index:]))))
    return None


def _is_prose(row: Sequence[str]) -> bool:
    """Whether it is a note that was cut at its commas."""
    return bool(row) and bool(_NOTE_START.match(row[0])) and all(cell[:1] in ("", " ") for cell in row[1:])


def _may_be_note(row: Sequence[str], width: int) -> bool:
    is_marked_note = 1 < len(row) < width / 2 and len(row[0]) <= 3
    is_cut_at_commas = len(row) < width and all(cell.startswith(" ") for cell in row[1:])
    return not filled_count(row[1:]) or is_marked_note or is_cut_at_commas or _is_prose(row)


def _is_sentence(row: Sequence[str]) -> bool:
    return len(row[0].split()) >= _WORDS_OF_A_SENTENCE
