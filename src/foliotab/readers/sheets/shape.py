"""What a sheet's first rows tell about its table: how wide it is, and what its columns hold."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from foliotab.readers.sheets.lines import Entry, Line

_SAMPLE = 40  # In rows.


class Shape:
    def __init__(self, lines: Sequence[Line]) -> None:
        self._lines = lines
        self._kinds: dict[int, dict[int, str]] = {}
        counts = sorted(len(line.texts) for line in lines if len(line.texts) > 1)
        is_list = counts in ([], [2]) and len(lines) > 3
        self.usual = counts[len(counts) * 2 // 3] if counts and not is_list else 1  # Filled cells in a row.
        self.columns = sorted(
            {entry.column for line in filter(self.is_wide, lines) for entry in line.texts}
        ) or [0]

    def is_wide(self, line: Line) -> bool:
        return len(line.texts) * 2 > self.usual

    def starts_left(self, line: Line) -> bool:
        return line.texts[0].column <= self.columns[0]

    def covered(self, entry: Entry) -> list[int]:
        return [column for column in self.columns if column in entry.area.columns]

    def figures(self, index: int) -> list[tuple[Entry, bool]]:
        """The line's entries over columns of numbers or dates, and whether each is of its column's kind."""
        kinds = self.kinds_below(index)
        entries = [each for each in self._lines[index].texts if kinds.get(each.column, "text") != "text"]
        return [(entry, _is_of_kind(entry, kinds[entry.column])) for entry in entries if entry.kind]

    def is_data(self, index: int) -> bool:
        """Whether it has numbers and dates in every column where the lines below have."""
        texts = [entry.text for entry in self._lines[index].texts]
        if len(texts) > 1 and texts == list(map(str, range(len(texts)))):
            return False
        figures = self.figures(index)
        return bool(figures) and all(is_alike for _, is_alike in figures)

    def kinds_below(self, index: int) -> dict[int, str]:
        """For each column, the kind that most of its cells have. Where they disagree, it is text."""
        if index not in self._kinds:
            counts: dict[int, Counter[str]] = defaultdict(Counter)
            for line in self._lines[index + 1 : index + 1 + _SAMPLE]:
                for entry in line.texts if len(line.texts) > 1 or self.usual == 1 else ():
                    if entry.kind:
                        counts[entry.column]["year" if entry.is_year else entry.kind] += 1
            self._kinds[index] = {column: _usual_kind(count) for column, count in counts.items()}
        return self._kinds[index]


def _usual_kind(count: Counter[str]) -> str:
    years, numbers = count.pop("year", 0), count.pop("number", 0)
    # Among prices such as 1990 and 2490, a first row's 1990 is no label.
    count["year" if years > numbers / 10 else "number"] = years + numbers
    kind, times = count.most_common(1)[0]
    return kind if times >= 0.6 * count.total() else "text"


def _is_of_kind(entry: Entry, kind: str) -> bool:
    if kind == "year":
        return entry.kind == "number"
    return entry.kind == kind and not entry.is_year
