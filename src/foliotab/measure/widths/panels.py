"""Splits the columns of a table that is too wide into panels."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, groupby
from typing import NamedTuple

from foliotab.measure.widths.choose import TooWideError, Widths, choose_widths
from foliotab.measure.widths.grid import Grid
from foliotab.measure.widths.width_ranges import WidthRanges
from foliotab.model.lengths import PT, Width, resolve
from foliotab.model.plan import TablePlan


class Panel(NamedTuple):
    """Some of a table's columns, side by side. A table that fits is one panel."""

    columns: Sequence[int]
    grid: Grid
    widths: Widths

    def runs(self, start: int, stop: int) -> list[tuple[int, int]]:
        """Where the table's columns from `start` to `stop` stand in this panel."""
        places = [place for place, column in enumerate(self.columns) if start <= column < stop]
        starts = [place for place in places if place - 1 not in places]
        return list(zip(starts, (place + 1 for place in places if place + 1 not in places), strict=True))


def make_panel(plan: TablePlan, columns: Sequence[int], widths: Widths) -> Panel:
    return Panel(columns, Grid(widths, plan.style.size, plan.right_to_left), widths)


def divide(plan: TablePlan, needs: WidthRanges, frame_width: int) -> list[list[int]]:
    """The fewest panels, filled as evenly as can be. Each starts with the key columns."""
    needs.measure_sample()
    heads, roomy = needs.whole_head_widths(), needs.roomy_widths()
    widths = [
        max(need.comfortable, head, min(wish, frame_width // 3))
        if column.width.length is None
        else resolve(column.width.length, needs.em, frame_width)
        for column, need, head, wish in zip(plan.columns, needs.columns, heads, roomy, strict=True)
    ]
    for start, stop, specimen, _ in needs.spans:  # In some panel, a span may be left with only its keys.
        if (keys := [key for key in plan.keys if start <= key < stop]) and stop - start < len(widths):
            widths[keys[0]] += max(0, specimen.longest_word() - sum(widths[key] for key in keys))
    others = [index for index in range(len(widths)) if index not in plan.keys]
    room = frame_width - sum(widths[key] for key in plan.keys)
    if room <= 0 or not others:
        raise TooWideError(sum(widths[key] for key in plan.keys), frame_width)

    # The columns under a spanner stay together if they fit a panel. Of two such, the wider counts.
    owners = {index: index for index in others}
    for start, stop, specimen, is_spanner in sorted(needs.spans, key=lambda span: span.stop - span.start):
        under = [index for index in others if start <= index < stop]
        if sum(widths[index] for index in under) <= room and under:
            owners |= dict.fromkeys(under, owners[under[0]])
        elif is_spanner:  # No panel gets so few of its columns that it wraps word by word.
            least = min(specimen.narrowest(2, False, needs.em // 20), room // 2)
            for end in (under, under[::-1]):
                count = bisect_left(list(accumulate(widths[index] for index in end)), least) + 1
                joined = {owners[index] for index in end[:count]}
                kept = [index for index in under if owners[index] in joined]
                if kept and sum(widths[index] for index in kept) <= room:
                    owners |= dict.fromkeys(kept, owners[kept[0]])
    runs = [list(run) for _, run in groupby(others, owners.__getitem__)]
    runs = [
        part
        for run in runs
        for part in ([run] if sum(widths[at] for at in run) <= room else [[at] for at in run])
    ]
    units = [(run, sum(widths[index] for index in run)) for run in runs]

    def filled(limit: int) -> list[list[int]]:
        panels: list[list[int]] = [[]]
        used = 0
        for unit, width in units:
            if panels[-1] and used + width > limit:
                panels.append([])
                used = 0
            panels[-1] += unit
            used += width
        return panels

    count = len(filled(room))
    limit = bisect_left(range(room + 1), True, key=lambda limit: len(filled(limit)) <= count)
    return [[*plan.keys, *panel] for panel in filled(limit)]


def fit_panels(
    plan: TablePlan, needs: WidthRanges, groups: list[list[int]], frame_width: int, frame_height: int
) -> list[Panel]:
    def chosen(columns: list[int], fixed: Sequence[int], cramped: bool = True) -> Widths:
        own = [replace(plan.columns[index], gap=0) for index in columns]
        own[: len(fixed)] = [
            replace(column, width=Width(width / PT)) for column, width in zip(own, fixed, strict=False)
        ]
        own[-1] = replace(own[-1], gap_weight=0)
        narrowed = replace(
            plan,
            columns=tuple(own),
            as_written=False,
            has_own_keys=True,
            width=None if plan.as_written else plan.width,
        )
        return choose_widths(narrowed, needs.of_columns(columns), frame_width, frame_height, cramped)

    # A key column has one width: the most that any panel gives it, if all can spare that.
    trials = [chosen(columns, ()).columns[: len(plan.keys)] for columns in groups]
    most, least = ([pick(widths) for widths in zip(*trials, strict=True)] for pick in (max, min))
    try:
        widths = [chosen(columns, most, cramped=False) for columns in groups]
    except TooWideError:
        widths = [chosen(columns, least) for columns in groups]
    return [make_panel(plan, *each) for each in zip(groups, widths, strict=True)]
