"""Reads CSV and its kin. Values stay exactly as typed."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from foliotab.errors import FoliotabError, too_many_cells
from foliotab.model.batch import Batch, batch_size
from foliotab.readers.files import InputFile, reading
from foliotab.readers.header import OPENING_ROWS, find_start
from foliotab.readers.source import Assumption, Hints, Source
from foliotab.readers.spool import Spool
from foliotab.readers.text.encoding import open_text

_DELIMITERS = "\t;,|"  # In a tie the first wins, since commas also stand within values.
_NO_DELIMITER = "\x1f"
_DECLARATION = re.compile(r'"?sep=(.)"?[,;]*\s*', re.IGNORECASE)
_LINE_END = re.compile(r"\r\n|\r|\n")


def read_delimited(file: InputFile, hints: Hints) -> Source:
    assumptions: list[Assumption] = []
    text = open_text(file, hints.encoding, assumptions)
    with reading(file.name):
        opening = [line.removeprefix("\ufeff") for line in islice(text, OPENING_ROWS)]
    if "\0" in "".join(opening[:1]):
        raise FoliotabError("this is not a text file", "Save the table as CSV or xlsx", file.name)
    declared = _DECLARATION.fullmatch(opening[0]) if opening else None
    if declared:
        opening[0] = "\n"
    delimiter = hints.delimiter or (
        declared[1] if declared else detect_delimiter(opening, file.suffix, assumptions)
    )
    parser = _Parser(file, chain(opening, text), delimiter)
    rows = parser.rows(OPENING_ROWS)
    start = find_start(rows, hints, file.name, assumptions)
    body = parser.skip(rows, start.data)
    names = start.header or [""] * (hints.column_count or max(map(len, body)))
    return Source(
        name=file.name,
        names=[name.strip() for name in names],
        labelled=start.header is not None,
        rows=Spool(file.name, parser.batches(body, len(names)), is_text=True),
        is_text=True,
        title=start.title,
        decimal_mark="," if delimiter == ";" else None,
        assumptions=assumptions,
    )


def detect_delimiter(lines: list[str], suffix: str, assumptions: list[Assumption]) -> str:
    """The separator that divides the most rows into one number of cells, and the first row if it can."""
    scores = {delimiter: _score(lines, delimiter) for delimiter in _DELIMITERS}
    best = max(scores, key=scores.__getitem__)
    if suffix in (".tsv", ".tab") and (scores["\t"][0] or not scores[best][0]):
        return "\t"
    if not scores[best][0]:
        return _NO_DELIMITER
    if rivals := [each for each in _DELIMITERS if each != best and scores[each] == scores[best]]:
        cause = f"both {best!r} and {rivals[0]!r} could part the cells, and {best!r} is taken"
        assumptions.append(Assumption(cause, "If that is wrong, give --delimiter"))
    return best


def _score(lines: list[str], delimiter: str) -> tuple[int, int]:
    try:
        rows = [row for row in csv.reader(lines, delimiter=delimiter) if "".join(row).strip()]
    except csv.Error:
        return 0, 0
    counts = [len(row) for row in rows]
    if not counts or max(counts) == 1 or (counts[0] == 1 and counts.count(1) * 3 > len(counts) + 2):
        return 0, 0
    usual, times = Counter(count for count in counts if count > 1).most_common(1)[0]
    # With the wrong separator, quotes that wrap a value are left in it.
    stray = sum(cell.count('"') > 1 and cell.endswith('"') for row in rows[:1] for cell in row)
    return max(1, times + (counts[0] > 1) * len(counts) - stray * len(counts)), counts[0] == usual


class _Parser:
    def __init__(self, file: InputFile, lines: Iterator[str], delimiter: str) -> None:
        self._file = file
        self._line = 1  # Where the rows in hand start.
        self._lines = lines
        self._lines_read = 0
        self._delimiter = delimiter

    def rows(self, count: int, in_hand: Iterable[str] = ()) -> list[list[str]]:
        """No row is shorter than a line, so `count` rows use up as many lines `in_hand`."""
        self._line = self._lines_read + 1
        reader = csv.reader(chain(in_hand, self._lines), delimiter=self._delimiter, strict=True)
        taken: list[list[str]] = []
        try:
            with reading(self._file.name):
                taken += islice(reader, count)  # On failure this keeps the rows before the bad one.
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
        for columns in chain([self._transposed(rows, width)], self._columns(width)):
            if columns and not min(columns[0]).strip():
                filled = (row for row in zip(*columns, strict=True) if "".join(row).strip())
                columns = list(zip(*filled, strict=True))
            if columns:
                yield Batch(start, columns)
                start += len(columns[0])
            del columns  # The next cells reuse the memory, which the processor still has in its cache.
        self._file.close()

    def _columns(self, width: int) -> Iterator[list[Sequence[str]]]:
        while lines := self._next_lines(width):
            if columns := _split_unquoted(lines, self._delimiter, width):
                self._lines_read += len(lines)
            yield columns or self._transposed(self.rows(len(lines), lines), width)
            del columns

    def _next_lines(self, width: int) -> list[str]:
        with reading(self._file.name):
            return list(islice(self._lines, batch_size(width)))

    def _transposed(self, rows: list[list[str]], width: int) -> list[Sequence[str]]:
        return list(
            zip(*(rows if set(map(len, rows)) == {width} else self._evened(rows, width)), strict=True)
        )

    def _evened(self, rows: list[list[str]], width: int) -> list[list[str]]:
        """Fill up short rows, and drop empty cells past the last column."""
        for index, row in enumerate(rows):
            if "".join(row[width:]).strip():
                remedy = "Put quotes around any value that holds the separator, or add a column to the header"
                raise too_many_cells(len(row), width, remedy, self._place(rows[:index]))
        return [row[:width] + [""] * (width - len(row)) for row in rows]

    def _place(self, before: list[list[str]]) -> str:
        return f"{self._file.name}, line {self._line + _line_count(before)}"


def _split_unquoted(lines: list[str], delimiter: str, width: int) -> list[Sequence[str]] | None:
    """The columns, if there is no quote to parse and nothing to mend or refuse."""
    text, longest = "".join(lines), csv.field_size_limit()
    if "\r" in text:
        text = text.replace("\r\n", "\n")
    if '"' in text or "\r" in text or not text.endswith("\n"):
        return None
    if len(text) > longest and max(map(len, lines)) > longest:
        return None
    cells = text.replace("\n", f"{delimiter}\n{delimiter}").split(delimiter)
    cells.pop()
    if len(cells) != len(lines) * (width + 1) or cells[width :: width + 1].count("\n") != len(lines):
        return None
    return [cells[column :: width + 1] for column in range(width)]


def _line_count(rows: list[list[str]]) -> int:
    return sum(1 + len(_LINE_END.findall(",".join(row))) for row in rows)
