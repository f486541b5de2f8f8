"""Makes column names, labels and spanners from the rows of a sheet's head."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from foliotab.model.content import Content
from foliotab.readers.sheets.lines import Entry, Line
from foliotab.readers.sheets.rich_text import joined


class Labels(NamedTuple):
    names: list[str]
    labels: list[Content]
    spanners: list[list[Content]]


def read_labels(head: Sequence[Line], columns: Sequence[int]) -> Labels:
    """A cell over several columns is a spanner if labels stand under it. The others stack up to a label."""
    stacks: list[list[Entry]] = [[] for _ in columns]
    spanners: list[list[Content]] = []
    levels = [0] * len(columns)  # How many spanners each column has so far.
    placed: set[tuple[int, range]] = set()
    is_named = [False] * len(columns)
    for line in reversed(head):
        below = [" ".join(entry.text for entry in stack) for stack in stacks]
        for entry, places in _with_places(line, columns, below):
            has_spanner = any(levels[place] for place in places)
            if not has_spanner and (len(places) == 1 or not any(is_named[place] for place in places)):
                if entry.text != below[places[0]]:
                    stacks[places[0]].insert(0, entry)
                is_named[places[0]] = True
                continue
            level = max(levels[place] for place in places)
            if (level, places) in placed:  # A spanner that goes on in the row below.
                label = joined([entry.content(), spanners[level - 1][places[0]]], "\n")
                spanners[level - 1][places.start : places.stop] = [label] * len(places)
                continue
            placed.add((level + 1, places))
            if level == len(spanners):
                spanners.append([""] * len(columns))
            for place in places:
                spanners[level][place], levels[place] = entry.content(), level + 1
    return Labels(
        _names(stacks),
        [joined([entry.content() for entry in stack], "\n") for stack in stacks],
        spanners[::-1],
    )


def _with_places(line: Line, columns: Sequence[int], below: list[str]) -> list[tuple[Entry, range]]:
    """Each entry with the places of its columns. One that is not merged may stand for those after it too."""
    starts = [min(bisect_left(columns, entry.column), len(columns) - 1) for entry in line.entries]
    starts_by_text: dict[str, set[int]] = defaultdict(set)
    for entry, start in zip(line.entries, starts, strict=True):
        starts_by_text[entry.text].add(start)
    placed = []
    for entry, start, following in zip(line.entries, starts, [*starts[1:], len(columns)], strict=True):
        stop = max(start + 1, bisect_left(columns, entry.area.columns.stop))
        twins = starts_by_text[entry.text]
        is_repeated = start > 0 and len(twins) > 1 and start - 1 not in twins
        starts_repeat = start > 0 and bool(below[start]) and below.count(below[start]) > 1
        is_only_one = start > 0 and len(starts) == 1 and all(below[start:]) and len(set(below[start:])) > 2
        is_across = entry.style.align == "across"
        # A word that is set over its own column is the first line of a label, unless labels repeat under it.
        runs_on = (is_repeated or is_only_one) and entry.style.align not in ("center", "right")
        if len(entry.area.columns) == 1 and (is_across or runs_on or starts_repeat):
            covers_repeats = is_across or (runs_on and is_only_one)
            while stop < following and below[stop] and (covers_repeats or below[stop] != below[start]):
                stop += 1
        placed.append((entry, range(start, stop)))
    return placed


def _names(stacks: list[list[Entry]]) -> list[str]:
    """The top cell of a stack, such as "Weight" over "kg", unless that does not tell the column."""
    tops = [stack[0].text.strip() if stack else "" for stack in stacks]
    return [
        top if tops.count(top) == 1 else " ".join(entry.text.strip() for entry in stack)
        for top, stack in zip(tops, stacks, strict=True)
    ]
