"""Chooses the width of every column."""

from collections.abc import Sequence
from operator import add, sub
from typing import NamedTuple

from foliotab.errors import FoliotabError
from foliotab.measure.widths.share_room import share_room, spread
from foliotab.measure.widths.width_ranges import HEAD_STAGES, WIDE_LABEL, WidthRanges
from foliotab.model.lengths import PT, resolve, shown
from foliotab.model.plan import TablePlan

_ROUNDING = PT // 100  # Percentages and millimetres that should add up to the frame may miss it by this.


class Widths(NamedTuple):
    columns: list[int]
    gaps: list[int]  # The space added after each column.
    squeezed: int = 0  # How much narrower the columns are than the source asks.


class TooWideError(Exception):
    def __init__(self, needed: int, room: int) -> None:
        super().__init__(needed, room)
        self.needed, self.room = needed, room


def choose_widths(
    plan: TablePlan, needs: WidthRanges, frame_width: int, frame_height: int, cramped: bool
) -> Widths:
    """With `cramped`, text columns may get so narrow that words break."""
    if plan.as_written:
        return _as_written(plan, needs, frame_width, frame_height, cramped)
    room = frame_width if plan.width is None else resolve(plan.width, needs.em, frame_width)
    if room > frame_width + _ROUNDING:
        cause = f"the table's width is {shown(room)}, but the frame is {shown(frame_width)} wide"
        raise FoliotabError(cause, "Give a smaller --width, or use --landscape or a smaller --margin")
    room = min(room, frame_width)
    widths = [
        0 if column.width.length is None else resolve(column.width.length, needs.em, room)
        for column in plan.columns
    ]
    free = [index for index, column in enumerate(plan.columns) if column.width.length is None]
    if sum(widths) + sum(needs.columns[index].edges for index in free) > room + _ROUNDING and any(widths):
        if plan.has_own_keys:  # The user reckons with panels.
            raise TooWideError(sum(widths), room)
        others = ", with no room left for the other columns" if sum(widths) <= room else ""
        cause = f"the column widths add up to {shown(sum(widths))} of the {shown(room)} available{others}"
        raise FoliotabError(
            cause, "Reduce the --widths, make one of them auto, use --landscape, or give --keys for panels"
        )
    if sum(widths) > room:
        widths[widths.index(max(widths))] -= sum(widths) - room
    if free:
        chooser = _Chooser(needs, free, room - sum(widths), frame_height)
        try:
            chosen = chooser.choose(cramped)
        except TooWideError as error:
            raise TooWideError(error.needed + sum(widths), room) from None
        for index, width in zip(free, chosen, strict=True):
            widths[index] = width
    if any(column.width.share for column in plan.columns):
        _give_shares(plan, needs, widths, room)
    else:
        _widen_for_spans(needs, widths, free, room)
    spare = room - sum(widths)
    if plan.width is None:
        spare = min(spare, resolve(plan.air, needs.em) * (len(widths) - 1))
    elif plan.stretches_cells:
        weights = [width * (index in free or not free) for index, width in enumerate(widths)]
        widths, spare = list(map(add, widths, spread(spare, weights))), 0
    gaps = spread(spare, [column.gap_weight for column in plan.columns])
    widths[-1] += spare - sum(gaps)
    return Widths(widths, gaps)


def _as_written(
    plan: TablePlan, needs: WidthRanges, frame_width: int, frame_height: int, cramped: bool
) -> Widths:
    """TeX's widths. If they are too wide for the frame, text wraps as in any other table."""
    needs.measure_sample()
    gaps = [resolve(column.gap, needs.em) for column in plan.columns]
    target = min(frame_width, frame_width if plan.width is None else resolve(plan.width, needs.em))
    shares = [column.width.share for column in plan.columns]
    widths = [
        need.least if share else max([need.claimed, *(head.claimed for head in need.heads)])
        for need, share in zip(needs.columns, shares, strict=True)
    ]
    if any(shares):
        _give_shares(plan, needs, widths, target - sum(gaps))
    for start, stop, specimen, _ in sorted(needs.spans, key=lambda span: span.stop):
        if not any(shares[start:stop]):
            widths[stop - 1] += max(
                0, specimen.claimed - sum(widths[start:stop]) - sum(gaps[start : stop - 1])
            )
    excess = sum(widths) + sum(gaps) - frame_width
    if 0 < excess <= PT:  # Fractions of the line that are meant to add up to it.
        widths[widths.index(max(widths))] -= excess
    if plan.fitting == "scale" and excess > PT and not cramped:
        raise TooWideError(frame_width + excess, frame_width)
    floors = [_floor(plan, needs, index, width, excess > PT) for index, width in enumerate(widths)]
    widths = list(map(max, widths, floors))
    lack = max(0, sum(widths) + sum(gaps) - frame_width)
    spares = [
        (width - floor) * _may_yield(plan, needs, index)
        for index, (width, floor) in enumerate(zip(widths, floors, strict=True))
    ]
    if lack <= sum(spares) // 2:
        widths = list(map(sub, widths, spread(lack, spares)))
    else:
        wanted, free = widths, list(range(len(widths)))
        for index, need in enumerate(needs.columns):
            need.comfortable = max(need.comfortable, needs.longest_word(index))
            need.natural = max(need.natural, need.comfortable)
        widths = _Chooser(needs, free, frame_width, frame_height).choose(cramped)
        _widen_for_spans(needs, widths, free, frame_width)
        lacks = [max(0, want - width) for want, width in zip(wanted, widths, strict=True)]
        widths = list(map(add, widths, spread(min(sum(lacks), frame_width - sum(widths)), lacks)))
        gaps = [0] * len(gaps)
    if plan.width is not None:
        weights = [column.gap_weight for column in plan.columns]
        gaps = list(map(add, gaps, spread(max(0, target - sum(widths) - sum(gaps)), weights)))
    return Widths(widths, gaps, squeezed=excess if excess > PT and not plan.fitting else 0)


def _may_yield(plan: TablePlan, needs: WidthRanges, index: int) -> bool:
    return needs.columns[index].is_paragraph or bool(plan.columns[index].width.share)


def _floor(plan: TablePlan, needs: WidthRanges, index: int, width: int, is_crowded: bool) -> int:
    """What a paragraph column needs for its longest word. TeX lets that reach into the padding."""
    need = needs.columns[index]
    if not _may_yield(plan, needs, index):
        return width
    word = needs.longest_word(index)
    fits_padding = not is_crowded and word <= width + need.edges * 2 // 5
    return max(min(word, width) if fits_padding else word, min(width, need.least))


class _Chooser:
    """Finds the widths of the columns that have no length of their own."""

    def __init__(self, needs: WidthRanges, free: list[int], room: int, frame_height: int) -> None:
        self._needs = needs
        self._free = free
        self._columns = [needs.columns[index] for index in free]
        self._room = room
        self._most_lines = frame_height * 2 // (3 * needs.em)

    def choose(self, cramped: bool) -> list[int]:
        unwrapped = self._with_heads([need.natural for need in self._columns], HEAD_STAGES[0])
        if sum(unwrapped) <= self._room:
            return unwrapped
        self._needs.measure_sample()
        natural = [need.natural for need in self._columns]
        comfortable = [need.comfortable for need in self._columns]
        narrowest = self._with_heads(comfortable, HEAD_STAGES[-1])
        if sum(narrowest) > self._room and not cramped:  # That spares measuring the heads in each stage.
            raise TooWideError(sum(narrowest), self._room)
        # Heads wrap before body cells do, since a head is there only once in a part.
        attempts = [(natural, stage) for stage in HEAD_STAGES[:3]] + [
            (comfortable, stage) for stage in HEAD_STAGES[1:]
        ]
        for body, stage in attempts:
            floors = self._with_heads(body, stage)
            if sum(floors) <= self._room:
                if body is comfortable:
                    floors = self._with_heads([need.snug() for need in self._columns], stage)
                break
        else:
            floors = self._cramped(floors) if cramped else floors
        if sum(floors) > self._room:
            raise TooWideError(sum(floors), self._room)
        widths = share_room(self._columns, floors, self._room, self._needs.rows_per_sample, self._most_lines)
        return self._unwrap_heads(widths)

    def _with_heads(self, widths: Sequence[int], stage: tuple[int, bool]) -> list[int]:
        heads = self._needs.head_widths(stage)
        return [max(width, heads[index]) for width, index in zip(widths, self._free, strict=True)]

    def _cramped(self, wanted: list[int]) -> list[int]:
        least = [
            max(need.least, min(width, need.edges + 2 * self._needs.em))
            for need, width in zip(self._columns, wanted, strict=True)
        ]
        with_whole_heads = self._with_heads(least, HEAD_STAGES[-1])
        with_whole_words = list(map(max, with_whole_heads, (need.whole_words for need in self._columns)))
        least = next(
            (each for each in (with_whole_words, with_whole_heads) if sum(each) <= self._room), least
        )
        extra = spread(max(0, self._room - sum(least)), [a - b for a, b in zip(wanted, least, strict=True)])
        return [a + b for a, b in zip(least, extra, strict=True)]

    def _unwrap_heads(self, widths: list[int]) -> list[int]:
        """Spend what is left on the heads, those that need least first. Siblings get it all or none."""
        widest = self._room
        for stage in reversed(HEAD_STAGES):
            if sum(self._with_heads(widths, HEAD_STAGES[0])) <= self._room:
                return self._with_heads(widths, HEAD_STAGES[0])
            unlimited = self._with_heads(widths, stage)
            wanted = [
                want if want <= widest else width for want, width in zip(unlimited, widths, strict=True)
            ]
            lacks = {kin: sum(wanted[at] - widths[at] for at in kin) for kin in self._siblings()}
            for kin in sorted(lacks, key=lacks.__getitem__):
                if sum(widths) + lacks[kin] <= self._room:
                    for index in kin:
                        widths[index] = wanted[index]
            if stage[0] > 2 and widths != unlimited:  # The head stays tall, so one long line gains nothing.
                widest = WIDE_LABEL * self._needs.em
        return widths

    def _siblings(self) -> list[tuple[int, ...]]:
        """The places of the columns whose heads have equally many words."""
        by_count: dict[int, list[int]] = {}
        for place, need in enumerate(self._columns):
            by_count.setdefault(max((head.word_count for head in need.heads), default=0), []).append(place)
        return list(map(tuple, by_count.values()))


def _give_shares(plan: TablePlan, needs: WidthRanges, widths: list[int], room: int) -> None:
    """Divide what the other columns leave by the shares, but never so that a number must break."""
    needs.measure_sample()
    open_columns = [index for index, column in enumerate(plan.columns) if column.width.share]
    while open_columns:
        left = room - sum(width for index, width in enumerate(widths) if index not in open_columns)
        shares = spread(left, [plan.columns[index].width.share for index in open_columns])
        for index, share in zip(open_columns, shares, strict=True):
            widths[index] = max(share, needs.columns[index].least)
        if sum(widths) <= room:
            return
        open_columns = [
            index for index, share in zip(open_columns, shares, strict=True) if widths[index] == share
        ]


def _widen_for_spans(needs: WidthRanges, widths: list[int], free: list[int], room: int) -> None:
    """Give a span its longest word first, then its whole text, as far as there is room."""
    spans = sorted(needs.spans, key=lambda span: span.stop - span.start)
    wishes = [(span, span.specimen.longest_word()) for span in spans] + [
        (span, span.specimen.natural) for span in spans
    ]
    for span, wanted in wishes:
        growing = [index for index in free if span.start <= index < span.stop]
        more = min(wanted - sum(widths[span.start : span.stop]), room - sum(widths))
        for index, share in zip(growing, spread(max(0, more), [1] * len(growing)), strict=True):
            widths[index] += share
