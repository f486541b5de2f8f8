"""Finds which of a sheet's first rows are the head of its table.

The search starts at the first row that is about as wide as those below, and grows up and down from there.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from foliotab.errors import FoliotabError
from foliotab.readers.sheets.lines import LINE_COUNT, Entry, Line
from foliotab.readers.sheets.shape import Shape
from foliotab.readers.sheets.sheet import Sheet
from foliotab.readers.source import Hints

_DEEPEST = 7  # In rows. A head stands on every page.
_LONGEST_LABEL = 50  # In characters, in a row above the column labels.
_NUMBERING = re.compile(r"\d+[a-z]?")
_LETTERS = re.compile(r"[^\W\d_]+")
_ITEM_NUMBER = re.compile(r"\s*\d+(?:\.\d+)*[.)](?:\s|$)")
_PLACEHOLDER = re.compile(r"(?:Column|Spalte|Colonne|Columna|Colonna|Coluna|Kolom|Kolumna|Столбец|列) ?\d+")
_LONGEST_LONE_LABEL = 200  # In characters. A text that is longer, and has its row to itself, is a paragraph.
_PLAIN = (False, None)  # Neither bold nor filled.


class Head(NamedTuple):
    """Its lines are `start` to `stop`. Those before are the title, and those after the body."""

    start: int
    stop: int


def find_head(lines: Sequence[Line], sheet: Sheet, hints: Hints, place: str) -> Head:
    if hints.header_row is not None:
        return _given_head(lines, hints, place)
    if hints.header is False:
        return Head(0, 0)
    shape = Shape(lines)
    finder = _Finder(lines, sheet, shape)
    first = finder.first_wide_line()
    if (
        len(lines[first].texts) == 1
        and len(lines[first].texts[0].text) > _LONGEST_LONE_LABEL
        and not hints.header
    ):
        return Head(first, first)
    is_data = finder.opens_list(first) or (shape.is_data(first) and not finder.is_marked(first))
    if is_data and not hints.header:
        start = finder.grown_upwards(first, is_data=True)
        return Head(start, first)
    start = finder.grown_upwards(first, is_data=False)
    return Head(start, finder.grown_downwards(start, first + 1))


def has_placeholders(lines: Sequence[Line], sheet: Sheet, hints: Hints, place: str) -> bool:
    """Whether the first line is "Column1" and so on, as an import leaves it above the real head."""
    if hints.header_row is not None or hints.header is not None or len(lines) < 3:
        return False
    if len(lines[0].texts) < 2 or not all(_PLACEHOLDER.fullmatch(entry.text) for entry in lines[0].texts):
        return False
    if any(entry.text.casefold() in hints.named_columns for entry in lines[0].texts):
        return False
    start, stop = find_head(rest := lines[1:], sheet, hints, place)
    return start < stop and _is_labels(rest[stop - 1]) and bool(Shape(rest).figures(stop - 1))


def may_go_on(lines: Sequence[Line], sheet: Sheet) -> bool:
    """Whether the first lines of a body are more labels, which the sheet keeps in view as it does a head."""
    kept = [line for line in lines if line.row < max(sheet.frozen_rows, sheet.title_rows.stop)]
    return sum(map(_is_labels, kept)) > 1 and not all(map(_is_labels, lines[len(kept) :][:5]))


def _given_head(lines: Sequence[Line], hints: Hints, place: str) -> Head:
    first = (hints.header_row or 1) - 1
    found = [
        index for index, line in enumerate(lines) if first <= line.row < first + (hints.header_depth or 1)
    ]
    if not found:
        remedy = f"Give a --header-row among the first {LINE_COUNT} that has text and is printed"
        raise FoliotabError(f"row {hints.header_row} is empty or missing", remedy, place)
    return Head(found[0], found[0] if hints.header is False else found[-1] + 1)


class _Finder:
    def __init__(self, lines: Sequence[Line], sheet: Sheet, shape: Shape) -> None:
        self._lines = lines
        self._sheet = sheet
        self._shape = shape
        # The rows before which the sheet's settings end a head.
        self._marked_ends = [
            sheet.title_rows.stop,
            sheet.frozen_rows,
            *(row + 1 for row in sheet.filter_rows),
        ]

    def first_wide_line(self) -> int:
        for index, line in enumerate(self._lines if self._shape.usual > 1 else ()):
            if len(line.texts) < 2:
                continue
            if line.row in self._sheet.filter_rows or (
                self._shape.is_wide(line) and not self._is_preamble(index)
            ):
                return index
            if index == 0 and self._is_sparse_head():
                return index
        return 0

    def is_marked(self, index: int) -> bool:
        """Whether the sheet's settings or its type say that the line is a head."""
        line = self._lines[index]
        if line.row + 1 in self._marked_ends or line.row in self._sheet.title_rows:
            return True
        below = [entry.style.bold for line in self._lines[index + 1 : index + 6] for entry in line.texts]
        is_set_off = all(entry.style.bold for entry in line.texts) and bool(below) and not any(below)
        return is_set_off and not (index and _is_labels(self._lines[index - 1]))

    def opens_list(self, index: int) -> bool:
        """Whether the line is an item, as of a table of contents, or a label with a colon and its value."""
        pair = self._lines[index : index + 2]
        has_figures = any(entry is not pair[0].texts[0] for entry, _ in self._shape.figures(index))
        if (
            _are_numbered_alike(self._lines[index : index + 3])
            and not has_figures
            and not self.is_marked(index)
        ):
            return True
        if len(pair) < 2 or not all(len(line.texts) > 1 for line in pair):
            return False
        one, other = (_NUMBERING.sub("0", line.texts[0].text.strip()) for line in pair)
        has_value = _is_pair(pair[0]) and not pair[0].texts[1].text.rstrip().endswith(":")
        is_alike = has_value or (one == other and "0" in one)
        return is_alike and all(entry is pair[0].texts[0] for entry, _ in self._shape.figures(index))

    def grown_upwards(self, first: int, is_data: bool) -> int:
        start = first
        while start and first - start < _DEEPEST:
            above = self._lines[start - 1]
            if is_data and start == first:
                is_head = _is_labels(above) and not _is_pair(above)
            else:
                is_head = self._stands_over(start - 1)
            if not is_head:
                break
            start -= 1
        return start

    def grown_downwards(self, start: int, stop: int) -> int:
        while stop < len(self._lines) - 1 and stop - start < _DEEPEST:
            line, head = self._lines[stop], self._lines[start:stop]
            is_beside_merge = any(line.row in entry.area.rows for each in head for entry in each.entries)
            is_marked = any(line.row < end <= head[0].row + _DEEPEST for end in self._marked_ends)
            has_ended = head[-1].row + 1 in self._marked_ends and not is_marked
            if not is_beside_merge and (has_ended or not self._continues(stop, is_marked)):
                break
            stop += 1
        return stop

    def _continues(self, index: int, is_marked: bool) -> bool:
        """Whether the line is a further row of the head above it."""
        shape, line, above = self._shape, self._lines[index], self._lines[index - 1]
        if _numbers_columns(line) and not all(
            entry.kind == "number" for entry in self._lines[index + 1].texts
        ):
            return True
        if not line.texts or not above.texts or shape.is_data(index):
            return False
        is_across = len(shape.covered(line.texts[0])) > len(shape.columns) / 2 and not is_marked
        if len(line.texts) == 1 and (shape.starts_left(line) or is_across):
            return False  # The heading of a section.
        figures = shape.figures(index)
        labels = [entry for entry, is_alike in figures if not is_alike]
        if labels and (len(labels) == len(figures) or len(labels) * 2 > len(figures) + 1):
            return is_marked or not shape.starts_left(line) or self._are_units(index, labels)
        spanned = map(shape.covered, above.texts)
        is_under_spanner = any(sum(entry.column in each for entry in line.texts) > 1 for each in spanned)
        is_set_alike = _type_of(line) == _type_of(above) != _PLAIN
        return all(entry.is_label for entry in line.texts) and (
            is_marked or (is_under_spanner and is_set_alike)
        )

    def _are_units(self, index: int, labels: list[Entry]) -> bool:
        """Words among numbers may also be data, as "pending" is."""
        own, above = _type_of(self._lines[index]), _type_of(self._lines[index - 1])
        if all(entry.text.strip().startswith(("(", "[")) for entry in labels) or own == above != _PLAIN:
            return True
        later = {(entry.column, entry.text) for line in self._lines[index + 1 :] for entry in line.texts}
        come_again = all((entry.column, entry.text) in later for entry in labels)
        return own == above and len(labels) > 2 and not come_again

    def _stands_over(self, index: int) -> bool:
        """Whether the line is a further row of the head below it."""
        shape, above, below = self._shape, self._lines[index], self._lines[index + 1]
        if not above.texts or not below.texts or _is_pair(above) or below.row - above.row > _DEEPEST:
            return False
        if _is_merged_down(above, below):
            return True
        if _cuts_across(above, below):
            return False
        first, gap = above.texts[0], below.row - above.row - 1
        if gap <= 1 and shape.usual > 2 and _is_labels(above) and len(above.texts) >= 0.8 * shape.usual:
            return True
        spanners = [entry for entry in above.texts if len(shape.covered(entry)) > 1]
        if gap > 1 or any(
            len(each.text) > _LONGEST_LABEL * (2 if each in spanners else 1) for each in above.texts
        ):
            return False
        has_spanner = any(entry.column > shape.columns[0] for entry in spanners)
        if len(above.distinct) == 1:
            if spanners and first.style.align == "right":  # The unit of the whole table.
                return False
            return not gap and not shape.starts_left(above) and (has_spanner or self._is_lone_label(index))
        if shape.starts_left(above) and len(shape.covered(first)) > max(2, len(shape.columns) / 2):
            return False
        is_incomplete = len(below.distinct) < len(below.texts) or not shape.starts_left(below)
        if has_spanner or not shape.starts_left(above):
            return not gap or is_incomplete
        is_same_band = (
            first.style.fill not in (None, "#ffffff") and first.style.fill == below.texts[0].style.fill
        )
        is_repeated = above.row in self._sheet.title_rows and len(above.texts) > 2
        return not gap and (is_same_band or is_repeated or (is_incomplete and len(first.text) < 30))

    def _is_lone_label(self, index: int) -> bool:
        """It stands over the first column of numbers, or in the midst of a head."""
        line, kinds = self._lines[index], self._shape.kinds_below(index + 1)
        numbers = [column for column in self._shape.columns[1:] if kinds.get(column) == "number"]
        is_amid = (
            index > 0 and self._lines[index - 1].row == line.row - 1 and _is_labels(self._lines[index - 1])
        )
        return line.texts[0].column in numbers[:1] or (is_amid and not _is_pair(self._lines[index - 1]))

    def _is_preamble(self, index: int) -> bool:
        """Such as a title in two cells, or an account's number beside its label."""
        shape, line, later = self._shape, self._lines[index], self._lines[index + 1 : index + 25]
        if not later or _is_merged_down(line, later[0]):
            return False
        is_narrow = len(line.texts) < shape.usual
        is_apart = later[0].row > line.row + 1 or len(later[0].texts) < 2
        if is_narrow and is_apart and len(line.texts[0].text) > _LONGEST_LABEL:
            return True
        if not (is_narrow or _is_pair(line) or (is_apart and _type_of(line) == _PLAIN)):
            return False
        for place, other in enumerate(later[:-1], index + 1):
            if len(other.texts) >= max(0.8 * shape.usual, len(line.texts) + is_narrow):
                has_figures = any(kind != "text" for kind in shape.kinds_below(place).values())
                if _is_labels(other):
                    return (has_figures and bool(shape.figures(place))) or self.is_marked(place)
                return other.row in self._sheet.filter_rows
        return is_narrow and _is_pair(line)

    def _is_sparse_head(self) -> bool:
        """A first row that names only some columns, right above data."""
        return (
            len(self._lines) > 2 and self._lines[1].row == self._lines[0].row + 1 and self._shape.is_data(1)
        )


def _is_labels(line: Line) -> bool:
    return len(line.texts) > 1 and all(entry.is_label for entry in line.texts)


def _are_numbered_alike(lines: Sequence[Line]) -> bool:
    """As "1. Visits" and "2. Earnings", or as "Fig. A-1" and "Tab. A-2" in one style."""
    if len(lines) < 3 or not all(line.texts for line in lines):
        return False
    firsts = [line.texts[0] for line in lines]
    if all(_ITEM_NUMBER.match(entry.text) for entry in firsts):
        return True
    pattern, *others = {_LETTERS.sub("a", _NUMBERING.sub("0", entry.text.strip())) for entry in firsts}
    return not others and "0" in pattern and "." in pattern and len({entry.style for entry in firsts}) == 1


def _cuts_across(above: Line, below: Line) -> bool:
    """Spanners nest. A cell that starts within a merged cell below it, and ends past that, is none."""
    merges = [entry.area.columns for entry in below.texts if len(entry.area.columns) > 1]
    return any(
        merge.start < entry.column < merge.stop < entry.area.columns.stop
        for entry in above.texts
        for merge in merges
    )


def _numbers_columns(line: Line) -> bool:
    """As 1, 2, 3 and so on."""
    texts = [entry.text.strip() for entry in line.texts]
    return len(texts) > 3 and texts == [str(number + 1) for number in range(len(texts))]


def _is_pair(line: Line) -> bool:
    """A label with a colon, and its value."""
    return 1 < len(line.texts) <= 4 and line.texts[0].text.rstrip().endswith((":", "："))


def _is_merged_down(line: Line, below: Line) -> bool:
    return len(line.texts) > 1 and any(below.row in entry.area.rows for entry in line.texts)


def _type_of(line: Line) -> tuple[bool, str | None]:
    style = line.texts[-1].style
    return style.bold, None if style.fill == "#ffffff" else style.fill
