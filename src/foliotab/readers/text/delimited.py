"""Reads CSV and its kin. Values stay exactly as typed."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import IO

import numpy as np

from foliotab.errors import FoliotabError, too_many_cells
from foliotab.model.batch import BATCH_CHARACTERS, Batch, batch_size
from foliotab.model.columns import TextColumn
from foliotab.readers.files import InputFile, reading, rewritten
from foliotab.readers.header import OPENING_ROWS
from foliotab.readers.source import Assumption, Hints, Source
from foliotab.readers.spool import Spool
from foliotab.readers.text.aligned import find_alignment, with_tabs
from foliotab.readers.text.closing import find_closing, may_have_notes
from foliotab.readers.text.comments import COMMENT_LIMIT, count_comments, leading_comments, with_quotes_mended
from foliotab.readers.text.encoding import open_text
from foliotab.readers.text.guards import Guards
from foliotab.readers.text.heads import make_head
from foliotab.readers.text.opening import find_opening
from foliotab.readers.text.separators import NO_DELIMITER, detect_delimiter
from foliotab.readers.text.unquoted import split_unquoted

_GROWTH_IF_REPEATING = 3  # Each batch sets its texts afresh, and texts that repeat take little memory.
_DECLARATION = re.compile(r'"?sep=(.)"?[,;]*\s*', re.IGNORECASE)
_LINE_END = re.compile(r"\r\n|\r|\n")


def read_delimited(file: InputFile, hints: Hints) -> Source:
    assumptions: list[Assumption] = []
    text = open_text(file, hints.encoding, assumptions)
    opening, delimiter = _first_lines(file, text)
    marked = leading_comments(opening)
    sample = opening[marked:] or opening
    delimiter = hints.delimiter or delimiter or detect_delimiter(sample, file.suffix, assumptions)
    notes: list[str] = []
    with reading(file.name):
        if (guards := Guards(delimiter)).are_in(sample):
            cause = 'a value such as ="007", or with spaces after its quotes, is what the quotes hold'
            assumptions.append(Assumption(cause, "To print it all, put it in quotes", doubtful=False))
            file, text = _replaced(file, guards.removed(chain(opening, text)))
            opening = _first_lines(file, text)[0]
        is_rare = not hints.delimiter and 2 * sum(delimiter in line for line in sample) < len(sample)
        if is_rare and (alignment := find_alignment(opening)):
            cause = "the columns are found by the spaces between them"
            assumptions.append(Assumption(cause, "If that is wrong, give --delimiter", doubtful=False))
            file, text = _replaced(file, with_tabs(chain(opening, text), alignment))
            opening, delimiter = _first_lines(file, text)[0], "\t"
        elif delimiter != NO_DELIMITER and may_have_notes(file, delimiter):
            closing = find_closing(chain(["\n"] * marked, opening[marked:], text), delimiter)
            text.seek(0)
            if closing:
                file, text = _replaced(file, islice(text, closing.table_lines))
                notes = closing.notes
                cause = f"what follows line {closing.table_lines} became notes under the table"
                assumptions.append(
                    Assumption(cause, "A row needs a value past its first cell", doubtful=False)
                )
            opening = _first_lines(file, text)[0]
    comments = count_comments(opening, delimiter)
    if hints.header_row is not None:
        comments = min(comments, hints.header_row - 1)
    parser = _Parser(file, text, delimiter, comments)
    rows = [[line.rstrip(f"{delimiter}\r\n")] for line in opening[:comments]]
    if any(map(str.strip, opening[:comments])) and comments < marked and opening[comments].startswith("# "):
        opening[comments] = opening[comments][2:]  # The last comment is the header.
    rows += parser.parse_rows(opening[comments:], at_least=OPENING_ROWS)
    start = find_opening(rows, hints, file.name, assumptions, comments)
    body = parser.skip(rows[comments:], start.data - comments)
    head = start.head or make_head([[""] * (hints.column_count or max(map(len, body)))])
    _doubt_short_rows(body, head.names, assumptions)
    return Source(
        name=file.name,
        names=head.names,
        labelled=start.head is not None,
        labels=head.labels,
        spanners=head.spanners,
        rows=Spool(file.name, parser.batches(body, len(head.names))),
        is_text=True,
        title=start.title,
        preamble=start.preamble,
        notes=notes,
        decimal_mark="," if delimiter == ";" else None,
        assumptions=assumptions,
    )


def _doubt_short_rows(body: list[list[str]], names: list[str], assumptions: list[Assumption]) -> None:
    """If no row reaches the last name, the header may name columns that the rows leave out anywhere."""
    lengths = [len(row) for row in body if any(row)]
    if len(lengths) > 1 and len(set(lengths)) == 1 and any(names[lengths[0] :]):
        cause = (
            f"the header has {len(names)} cells and the rows {lengths[0]}, so values may be under wrong names"
        )
        assumptions.append(Assumption(cause, "Mend the header, or end each row with its empty cells"))


def _first_lines(file: InputFile, text: IO[str]) -> tuple[list[str], str | None]:
    """The comments and the opening rows, and the separator if the first line declares it."""
    with reading(file.name):
        lines = [line.removeprefix("\ufeff") for line in islice(text, OPENING_ROWS)]
        while (marked := leading_comments(lines)) < COMMENT_LIMIT and (
            more := list(islice(text, marked + OPENING_ROWS - len(lines)))
        ):
            lines += more
    if "\0" in "".join(lines[:1]):
        raise FoliotabError("this is not a text file", "Save the table as CSV or xlsx", file.name)
    if lines and (declared := _DECLARATION.fullmatch(lines[0])):
        return ["\n", *lines[1:]], declared[1]
    return with_quotes_mended(lines), None


def _replaced(file: InputFile, lines: Iterable[str]) -> tuple[InputFile, IO[str]]:
    file = rewritten(file, map(str.encode, lines), "utf-8")
    return file, file.as_text("utf-8")


class _Parser:
    def __init__(self, file: InputFile, text: IO[str], delimiter: str, lines_read: int) -> None:
        self._file = file
        self._line = 1  # Where the rows in hand start.
        self._text = text
        self._lines_read = lines_read
        self._delimiter = delimiter
        self._growth = 1  # How many times the usual size the next batch may have.

    def parse_rows(self, lines: list[str], at_least: int = 0) -> list[list[str]]:
        """The rows that start in these lines. The last may go on in the file."""
        self._line = self._lines_read + 1
        reader = csv.reader(chain(lines, self._text), delimiter=self._delimiter, strict=True)
        taken: list[list[str]] = []
        try:
            with reading(self._file.name):
                for row in reader:
                    taken.append(row)
                    if reader.line_num >= len(lines) and len(taken) >= at_least:
                        break
        except csv.Error as error:
            if "field limit" in str(error):
                cause = f"a cell is longer than {csv.field_size_limit():,} characters"
                remedy = "Shorten it, or close the quote that opens it"
            else:
                cause = "a quoted value does not end with a quote and a separator"
                remedy = 'Close the quote, and write a quote inside the value as ""'
            raise FoliotabError(cause, remedy, self._place(taken)) from None
        self._lines_read += reader.line_num
        return taken

    def skip(self, rows: list[list[str]], count: int) -> list[list[str]]:
        self._line += _line_count(rows[:count])
        return rows[count:]

    def batches(self, rows: list[list[str]], width: int) -> Iterator[Batch]:
        start = 0
        line_length = width + sum(map(len, chain.from_iterable(rows))) / max(1, len(rows))
        for columns in chain([self._transposed(rows, width)], self._columns(width, line_length)):
            if columns := _without_blank_rows(columns):
                batch = Batch(start, columns)
                start += len(batch)
                # The lines before set its length, and these may be shorter, or repeat less.
                is_too_long = len(batch) > 1.1 * self._growth * batch_size(width)
                has_grown_in_vain = self._growth > 1 and not _mostly_repeat(columns)
                yield from batch.cut_to_size() if is_too_long or has_grown_in_vain else [batch]
        self._file.close()

    def _columns(self, width: int, line_length: float) -> Iterator[list[TextColumn]]:
        """Reads as many characters as a batch of rows takes, going by the lines before."""
        while text := self._read_lines(
            self._growth * min(BATCH_CHARACTERS, round(batch_size(width) * line_length))
        ):
            lines_before = self._lines_read
            if columns := split_unquoted(text, self._delimiter, width):
                self._lines_read += len(columns[0])
            else:
                columns = self._transposed(self.parse_rows(io.StringIO(text, newline="").readlines()), width)
            line_length = max(1, len(text) / (self._lines_read - lines_before))
            yield columns
            self._growth = _GROWTH_IF_REPEATING if _mostly_repeat(columns) else 1

    def _read_lines(self, characters: int) -> str:
        with reading(self._file.name):
            return self._text.read(characters) + self._text.readline()

    def _transposed(self, rows: list[list[str]], width: int) -> list[TextColumn]:
        if set(map(len, rows)) != {width}:
            rows = self._evened(rows, width)
        cells = list(chain.from_iterable(rows))
        return [TextColumn.of(cells[column::width]) for column in range(width)] if cells else []

    def _evened(self, rows: list[list[str]], width: int) -> list[list[str]]:
        """Fill up short rows, and drop empty cells past the last column."""
        for index, row in enumerate(rows):
            if (
                len(row) > 1 and len(row) != width and row[0].startswith("# ")
            ):  # A comment stays in one piece.
                row[:] = [self._delimiter.join(row)]
            if "".join(row[width:]).strip():
                remedy = "Put quotes around any value that holds the separator, or add a column to the header"
                raise too_many_cells(len(row), width, remedy, self._place(rows[:index]))
        return [row[:width] + [""] * (width - len(row)) for row in rows]

    def _place(self, before: list[list[str]]) -> str:
        return f"{self._file.name}, line {self._line + _line_count(before)}"


def _mostly_repeat(columns: list[TextColumn]) -> bool:
    return 4 * sum(len(column.texts) for column in columns) < sum(map(len, columns))


def _without_blank_rows(columns: list[TextColumn]) -> list[TextColumn]:
    """No columns at all, if every row is blank."""
    offsets = np.arange(len(columns[0]) if columns else 0)
    for column in columns:
        if all(map(str.strip, column.texts)):
            return columns
        is_blank = np.array([not text.strip() for text in column.texts])
        offsets = offsets[is_blank[column.indexes[offsets]]]
        if not len(offsets):
            return columns
    if not columns or len(offsets) == len(columns[0]):
        return []
    filled = np.delete(np.arange(len(columns[0])), offsets)
    return [TextColumn.of(list(column.take(filled))) for column in columns]


def _line_count(rows: list[list[str]]) -> int:
    return sum(1 + len(_LINE_END.findall(",".join(row))) for row in rows)
