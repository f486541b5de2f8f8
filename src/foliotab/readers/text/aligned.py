"""Finds columns of numbers that only spaces part, as instruments and weather services write them."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from foliotab.model.patterns import lazy_pattern
from foliotab.readers.header import cell_kind

_WORD = lazy_pattern(r"\S+")


class Alignment(NamedTuple):
    first_line: int  # The index of the table's first line, be it head or data.
    columns: list[range]  # The positions in a line that each takes.


def find_alignment(lines: Sequence[str]) -> Alignment | None:
    """Most lines must have the same number of words, most of them numbers, one under another."""
    data = {index: words for index, line in enumerate(lines) if (words := _numeric_words(line))}
    if len(data) < 3:
        return None
    count, times = Counter(map(len, data.values())).most_common(1)[0]
    first = min(data)
    if times < 0.8 * sum(1 for line in lines[first:] if line.strip()):
        return None
    usual = [words for words in data.values() if len(words) == count]
    # A line with a gap and a remark has as many words, in other places.
    model = usual[len(usual) // 2]
    usual = [words for words in usual if all(map(_overlap, words, model))]
    if len(usual) < 0.8 * times:
        return None
    columns = [
        range(min(word.start() for word in column), max(word.end() for word in column))
        for column in zip(*usual, strict=True)
    ]
    if any(left.stop > right.start for left, right in pairwise(columns)):
        return None
    while first and _is_head(lines[first - 1], columns):
        first -= 1
    return Alignment(first, columns)


def with_tabs(lines: Iterable[str], alignment: Alignment) -> Iterator[str]:
    """Each word goes to the nearest column. One more column takes remarks at the end of a line."""
    for index, line in enumerate(lines):
        if index < alignment.first_line:
            yield " ".join(line.split()) + "\n"
            continue
        cells: list[list[str]] = [[] for _ in range(len(alignment.columns) + 1)]
        for word in _WORD.finditer(line):
            cells[_column_of(word, alignment.columns)].append(word[0])
        yield "\t".join(map(" ".join, cells)) + "\n"


def _numeric_words(line: str) -> list[re.Match[str]]:
    words = list(_WORD.finditer(line))
    numbers = sum(cell_kind(word[0]) in ("number", "date") for word in words)
    # Single spaces alone would also be those within 1 234 567.
    return words if numbers >= max(2, len(words) / 2) and "  " in line.strip() else []


def _overlap(one: re.Match[str], other: re.Match[str]) -> bool:
    return one.start() < other.end() and other.start() < one.end()


def _is_head(line: str, columns: list[range]) -> bool:
    places = [_column_of(word, columns) for word in _WORD.finditer(line)]
    return len(places) == len(set(places)) and len(columns) / 2 < len(places) <= len(columns)


def _column_of(word: re.Match[str], columns: list[range]) -> int:
    if word.start() > columns[-1].stop + 1:
        return len(columns)
    overlaps = [min(word.end(), each.stop) - max(word.start(), each.start) for each in columns]
    return overlaps.index(max(overlaps))
