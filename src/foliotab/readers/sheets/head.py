"""Finds which of a sheet's first rows are the head of its table.

The search starts at the first row that is about as wide as those below, and grows up and down from there.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from foliotab.errors import FoliotabError
from foliotab.readers.sheets.lines import LINE_COUNT, Entry, Line
from foliotab.readers.sheets.sheet import Sheet
from foliotab.readers.source import Hints

_DEEPEST = 7  # In rows. A head stands on every page.
_LONGEST_SPANNER = 80  # In characters.


class Head(NamedTuple):
    """Its lines are `start` to `stop`. Those before are the title, and those after the body."""

    start: int
    stop: int


def find_head(lines: Sequence[Line], sheet: Sheet, hints: Hints, place: str) -> Head:
    if hints.header_row is not None:
        return _given_head(lines, hints, place)
    if hints.header is False:
        return Head(0, 0)
    finder = _Finder(lines, sheet)
    first = finder.first_wide_line()
    if not hints.header and not finder.is_marked(first) and finder.is_data(first):
        start = finder.grown_upwards(first, is_data=True)
        return Head(start, first)
    start = finder.grown_upwards(first, is_data=False)
    return Head(start, finder.grown_downwards(start, first + 1))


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
    def __init__(self, lines: Sequence[Line], sheet: Sheet) -> None:
        self._lines = lines
        self._sheet = sheet
        counts = sorted(len(line.texts) for line in lines if len(line.texts) > 1)
        is_list = len(counts) < 2 and len(lines) > 3
        self._usual = counts[len(counts) * 2 // 3] if counts and not is_list else 1
        wide = [line for line in lines if len(line.texts) * 2 > self._usual]
        self._columns = sorted({entry.column for line in wide for entry in line.texts}) or [0]

    def first_wide_line(self) -> int:
        if self._usual == 1:
            return 0
        for index, line in enumerate(self._lines):
            if len(line.texts) < 2:
                continue
            is_wide = len(line.texts) * 2 > self._usual
            if line.row in self._sheet.filter_rows or (is_wide and not self._is_preamble(index)):
                return index
            if index == 0 and self._is_sparse_head(line):
                return index
        return 0

    def is_marked(self, index: int) -> bool:
        """Whether the sheet's settings or its type say that the line is a head."""
        line, sheet = self._lines[index], self._sheet
        if line.row in sheet.filter_rows or line.row in sheet.title_rows or line.row == sheet.frozen_rows - 1:
            return True
        below = [entry for line in self._lines[index + 1 : index + 6] for entry in line.texts]
        is_set_off = all(entry.style.bold for entry in line.texts) and not any(
            each.style.bold for each in below
        )
        return is_set_off and bool(below) and not (index and self._is_labels(self._lines[index - 1]))

    def is_data(self, index: int) -> bool:
        """Whether it has numbers and dates in every column where the lines below have."""
        kinds, entries = self._kinds_below(index), self._lines[index].texts
        if [entry.text for entry in entries] == list(map(str, range(len(entries)))) and len(entries) > 1:
            return False
        typed = [
            entry for entry in entries if entry.kind and kinds.get(entry.column) in ("number", "date", "year")
        ]
        return bool(typed) and all(_kind(entry) == kinds[entry.column] for entry in typed)

    def grown_upwards(self, start: int, is_data: bool) -> int:
        first = start
        while start and first - start < _DEEPEST:
            above, below = self._lines[start - 1], self._lines[start]
            if is_data and start == first:
                is_head = self._is_labels(above) and not _is_pair(above)
            else:
                is_head = self._stands_over(above, below)
            if not is_head:
                break
            start -= 1
        return start

    def grown_downwards(self, start: int, stop: int) -> int:
        sheet, lines = self._sheet, self._lines
        marked_ends = [sheet.title_rows.stop, sheet.frozen_rows, *(row + 1 for row in sheet.filter_rows)]
        while stop < len(lines) - 1 and stop - start < _DEEPEST:
            line, head = lines[stop], lines[start:stop]
            is_beside_merge = any(line.row in entry.area.rows for each in head for entry in each.entries)
            is_marked = any(line.row < end <= head[0].row + _DEEPEST for end in marked_ends)
            if not is_beside_merge and (head[-1].row + 1 in marked_ends and not is_marked):
                break
            if not (is_beside_merge or self._continues(stop, is_marked)):
                break
            stop += 1
        return stop

    def _continues(self, index: int, is_marked: bool) -> bool:
        line, above = self._lines[index], self._lines[index - 1]
        if not line.texts or (len(line.texts) == 1 and line.texts[0].column <= self._columns[0]):
            return False
        if self.is_data(index):
            return False
        kinds = self._kinds_below(index)
        over_figures = [entry for entry in line.texts if kinds.get(entry.column, "text") != "text"]
        labels = sum(entry.kind != "" and _kind(entry) != kinds[entry.column] for entry in over_figures)
        if (
            len(line.texts) == 1
            and not is_marked
            and len(self._covered(line.texts[0])) > len(self._columns) / 2
        ):
            return False  # The heading of a section.
        if labels and (labels == len(over_figures) or labels * 2 > len(over_figures) + 1):
            return is_marked or self._is_first_of_its_kind(index, over_figures)
        spanned = [self._covered(entry) for entry in above.texts]
        is_under_spanner = any(sum(entry.column in each for entry in line.texts) > 1 for each in spanned)
        return all(entry.is_label for entry in line.texts) and (
            is_marked or (is_under_spanner and _looks_alike(line, above))
        )

    def _is_first_of_its_kind(self, index: int, entries: list[Entry]) -> bool:
        """Words such as "pending" among numbers are data if they come again."""
        later = {(entry.column, entry.text) for line in self._lines[index + 1 :] for entry in line.texts}
        line = self._lines[index]
        has_key = line.texts[0].column <= self._columns[0]
        if has_key and len(entries) < 3 and not _looks_alike(line, self._lines[index - 1]):
            return all(entry.text.strip().startswith(("(", "[")) for entry in entries)
        return not has_key or not all((entry.column, entry.text) in later for entry in entries)

    def _stands_over(self, above: Line, below: Line) -> bool:
        if not above.texts or _is_pair(above):
            return False
        if len(above.texts) > 1 and any(below.row in entry.area.rows for entry in above.texts):
            return True
        if below.row - above.row > 2 or max(
            len(entry.text) for entry in above.texts
        ) > _LONGEST_SPANNER * len(above.texts):
            return False
        first, last = above.texts[0], above.texts[-1]
        starts_left = first.column <= self._columns[0]
        is_adjacent = below.row == above.row + 1
        has_spanner = any(
            len(self._covered(entry)) > 1 and entry.column > self._columns[0] for entry in above.texts
        )
        if len(above.texts) == 1:
            return (
                not starts_left
                and is_adjacent
                and (has_spanner or (first is last and first.column == self._first_figures()))
            )
        if starts_left and len(self._covered(first)) > max(2, len(self._columns) / 2):
            return False
        names = [entry.text for entry in below.texts]
        is_incomplete = len(set(names)) < len(names) or below.texts[0].column > self._columns[0]
        is_same_band = (
            first.style.fill not in (None, "#ffffff") and first.style.fill == below.texts[0].style.fill
        )
        if has_spanner or not starts_left:
            return is_adjacent or is_incomplete
        return is_adjacent and (is_same_band or (is_incomplete and len(first.text) < 30))

    def _first_figures(self) -> int | None:
        kinds = self._kinds_below(0)
        return next((column for column in self._columns[1:] if kinds.get(column) == "number"), None)

    def _is_preamble(self, index: int) -> bool:
        """Such as a title in two cells, or an account's number beside its label."""
        line = self._lines[index]
        if len(line.texts) >= self._usual and not _is_pair(line):
            return False
        for later in range(index + 1, min(len(self._lines) - 1, index + 25)):
            other = self._lines[later]
            if len(other.texts) >= self._usual * 0.8 and len(other.texts) > len(line.texts):
                is_head = all(entry.is_label for entry in other.texts) and bool(self._figures_below(later))
                return is_head or self.is_marked(later)
        return _is_pair(line) and self._usual > len(line.texts)

    def _is_sparse_head(self, line: Line) -> bool:
        """A first row that names only some columns, right above data."""
        return len(self._lines) > 2 and self._lines[1].row == line.row + 1 and self.is_data(1)

    def _is_labels(self, line: Line) -> bool:
        return len(line.texts) > 1 and all(entry.is_label for entry in line.texts)

    def _covered(self, entry: Entry) -> list[int]:
        return [column for column in self._columns if column in entry.area.columns]

    def _figures_below(self, index: int) -> list[int]:
        return [column for column, kind in self._kinds_below(index).items() if kind != "text"]

    def _kinds_below(self, index: int) -> dict[int, str]:
        """For each column, the kind that most of its cells have. Where they disagree, it is text."""
        counts: dict[int, Counter[str]] = defaultdict(Counter)
        for line in self._lines[index + 1 : index + 41]:
            for entry in line.texts if len(line.texts) > 1 or self._usual == 1 else ():
                if entry.kind:
                    counts[entry.column][_kind(entry)] += 1
        kinds = {}
        for column, count in counts.items():
            if count["number"]:  # Among other numbers, 1987 is no year.
                count["number"] += count.pop("year", 0)
            kind, times = count.most_common(1)[0]
            kinds[column] = kind if times >= 0.6 * count.total() else "text"
        return kinds


def _kind(entry: Entry) -> str:
    return "year" if entry.kind == "number" and entry.is_label else entry.kind


def _is_pair(line: Line) -> bool:
    """A label with a colon, and its value."""
    return 1 < len(line.texts) <= 4 and line.texts[0].text.rstrip().endswith((":", "："))


def _looks_alike(line: Line, other: Line) -> bool:
    """Whether both are set off from plain cells in the same way."""
    one, two = ((each.texts[-1].style.bold, each.texts[-1].style.fill) for each in (line, other))
    return one == two and one not in ((False, None), (False, "#ffffff"))
