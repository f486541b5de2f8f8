"""Finds the character that parts the cells of a delimited file."""

import csv
from collections import Counter
from itertools import groupby

from foliotab.readers.header import is_text_row
from foliotab.readers.source import Assumption

NO_DELIMITER = "\x1f"
_DELIMITERS = "\t;,|"  # In a tie the first wins, since commas also stand within values.
_UNFIT = (0, 0, False)


def detect_delimiter(lines: list[str], suffix: str, assumptions: list[Assumption]) -> str:
    """The separator that divides the longest run of rows, and then the most rows into one number of cells."""
    scores = {delimiter: _score(lines, delimiter) for delimiter in _DELIMITERS}
    best = max(scores, key=scores.__getitem__)
    if suffix in (".tsv", ".tab") and (scores["\t"][0] or not scores[best][0]):
        return "\t"
    if not scores[best][0]:
        return NO_DELIMITER
    if rivals := [each for each in _DELIMITERS if each != best and scores[each] == scores[best]]:
        cause = f"both {best!r} and {rivals[0]!r} could part the cells, and {best!r} is taken"
        assumptions.append(Assumption(cause, "If that is wrong, give --delimiter"))
    return best


def _score(lines: list[str], delimiter: str) -> tuple[int, int, bool]:
    try:
        rows = [row for row in csv.reader(lines, delimiter=delimiter) if "".join(row).strip()]
    except csv.Error:
        return _UNFIT
    runs = [list(run) for is_divided, run in groupby(rows, lambda row: len(row) > 1) if is_divided]
    if not runs:
        return _UNFIT
    longest = max(runs, key=len)
    counts = [len(row) for row in rows]
    # Many whole lines are one column with commas in some values, unless a header and its data follow them.
    is_table = len(longest) > 2 and is_text_row(longest[0]) and not is_text_row(longest[-1])
    if counts[0] == 1 and counts.count(1) * 3 > len(counts) + 2 and not is_table:
        return _UNFIT
    usual, times = Counter(count for count in counts if count > 1).most_common(1)[0]
    # With the wrong separator, quotes that wrap a value are left in it.
    if any(cell.count('"') > 1 and cell.endswith('"') for cell in rows[0]):
        return 1, times, False
    return 1 + len(longest), times, counts[0] == usual
