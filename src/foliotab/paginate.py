"""Decides where a table breaks. It sees only numbers, and takes rows and frames as they come.

Rows and parts count from 0. A part holds the rows from `start` up to, but not including, `stop`.
"""

from bisect import bisect_right
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from itertools import accumulate, islice
from typing import Protocol


@dataclass(frozen=True)
class Heights:
    """The next rows. The keep rules name rows by their index in the table."""

    heights: Sequence[int]
    keep_with_next: Collection[int] = ()
    break_after: Collection[int] = ()
    take_room: Mapping[int, int] = field(default_factory=dict)  # From the part that holds the row.
    set_room: Mapping[int, int] = field(default_factory=dict)  # What that part has left after the row.


class Furniture(Protocol):
    """The height of what surrounds the rows of a part: caption, head, tail and notes."""

    def above(self, part: int, start: int, last: bool) -> int: ...

    def below(self, part: int, start: int, stop: int, last: bool) -> int:
        """Negative if it gives back space that the final row needs only when another follows."""


@dataclass(frozen=True)
class RoomRules:
    """Room that the user takes from parts, or sets for them. No part gets more than its frame."""

    taken: Mapping[int, int] = field(default_factory=dict)
    fixed: Mapping[int, int] = field(default_factory=dict)

    def limit(self, part: int, room: int) -> int:
        return min(room, min(room, self.fixed.get(part, room)) - self.taken.get(part, 0))


class Reason(StrEnum):
    END = "end"  # No rows are left.
    FULL = "full"  # The next row does not fit.
    LAST = "last"  # The remaining rows fit, but not with the last head and last tail.
    KEEP = "keep"  # The rows that would fit are kept with one that does not.
    FORCED = "forced"
    ROOM = "room"  # The next row fits the frame, but not the room that the user left.


@dataclass(frozen=True)
class Break:
    part: int
    start: int
    stop: int
    last: bool
    height: int
    room: int
    reason: Reason
    needed: int  # The height with one more row.
    keep_gave_way: bool = False
    room_gave_way: bool = False


class NoRoomError(Exception):
    """Not even one row fits the best frame that is on offer."""

    def __init__(self, part: int, row: int, last: bool, needed: int, room: int) -> None:
        super().__init__(part, row, last, needed, room)
        self.part, self.row, self.last, self.needed, self.room = part, row, last, needed, room


class Paginator:
    def __init__(self, rows: Iterable[Heights], furniture: Furniture, rules: RoomRules | None = None) -> None:
        self.done = False
        self._rows = iter(rows)
        self._furniture = furniture
        self._rules = rules or RoomRules()
        self._part = 0
        self._start = 0
        self._edges = [0]  # Running sum of the heights of the rows read but not yet placed.
        self._keeps: set[int] = set()
        self._forced: set[int] = set()
        self._taken: dict[int, int] = {}
        self._left: dict[int, int] = {}
        self._end: int | None = None

    def propose(self, room: int, next_room: int) -> Break | None:
        """The part for a frame with `room`, or None if it should wait for the frame with `next_room`."""
        self._read_past(max(room, next_room))
        for keep in (True, False):
            if (stop := self._latest_stop(room, keep)) is not None:
                return self._break_at(stop, room)
            if next_room > room and self._latest_stop(next_room, keep) is not None:
                return None
        stop = self._earliest_stop(room)
        if stop is not None:
            return replace(self._break_at(stop, room), room=room, room_gave_way=True)
        if next_room > room and self._earliest_stop(next_room) is not None:
            return None
        stop = self._start + min(1, len(self._edges) - 1)
        raise NoRoomError(
            self._part, self._start, stop == self._end, self._height(stop), max(room, next_room)
        )

    def accept(self, proposal: Break) -> None:
        placed = range(self._start, proposal.stop)
        for rule in (self._keeps, self._forced):
            if rule:
                rule.difference_update(placed)
        del self._edges[: len(placed)]
        self._part += 1
        self._start = proposal.stop
        self.done = proposal.last

    def _read_past(self, room: int) -> None:
        """Read two rows more than `room` can hold, so that it is known which row is the last."""
        while self._end is None and (len(self._edges) < 3 or self._edges[-3] - self._edges[0] <= room):
            rows = next(self._rows, None)
            if rows is None:
                self._end = self._start + len(self._edges) - 1
            else:
                self._edges += islice(accumulate(rows.heights, initial=self._edges[-1]), 1, None)
                self._keeps.update(rows.keep_with_next)
                self._forced.update(rows.break_after)
                self._taken.update(rows.take_room)
                self._left.update(rows.set_room)

    def _height(self, stop: int, last: bool | None = None) -> int:
        last = stop == self._end if last is None else last
        body = self._edges[stop - self._start] - self._edges[0]
        above = self._furniture.above(self._part, self._start, last)
        return above + body + self._furniture.below(self._part, self._start, stop, last)

    def _stops(self, room: int) -> range:
        """Every stop that could fit, earliest first."""
        if self._end == 0:
            return range(1)
        count = min(bisect_right(self._edges, self._edges[0] + room), len(self._edges) - 1)
        stops = range(self._start + 1, self._start + count + 1)
        forced = [stop for stop in stops if stop - 1 in self._forced] if self._forced else []
        return range(stops.start, forced[0] + 1) if forced else stops

    def _may_end(self, stop: int) -> bool:
        return stop == self._end or stop - 1 in self._forced or stop - 1 not in self._keeps

    def _latest_stop(self, room: int, keep: bool) -> int | None:
        stops = reversed(self._stops(room))
        return next(
            (s for s in stops if (not keep or self._may_end(s)) and self._height(s) <= self._limit(s, room)),
            None,
        )

    def _earliest_stop(self, room: int) -> int | None:
        return next((stop for stop in self._stops(room) if self._height(stop) <= room), None)

    def _limit(self, stop: int, room: int) -> int:
        """The room for a part that ends at `stop`. A row's own rule counts once another row follows it."""
        limit = self._rules.limit(self._part, room)
        if self._taken or self._left:
            above = self._furniture.above(self._part, self._start, stop == self._end)
            for row in range(self._start, stop - 1):
                if row in self._left:
                    limit = above + self._edges[row + 1 - self._start] - self._edges[0] + self._left[row]
                limit -= self._taken.get(row, 0)
        return min(limit, room)

    def _break_at(self, stop: int, room: int) -> Break:
        last = stop == self._end
        limit = self._limit(stop if last else stop + 1, room)
        needed = self._height(stop if last else stop + 1)
        if last:
            reason = Reason.END
        elif stop - 1 in self._forced:
            reason = Reason.FORCED
        elif needed <= limit:
            reason = Reason.KEEP
        elif needed <= room:
            reason = Reason.ROOM
        elif stop + 1 == self._end and self._height(stop + 1, last=False) <= limit:
            reason = Reason.LAST
        else:
            reason = Reason.FULL
        gave_way = not last and stop - 1 in self._keeps
        return Break(
            self._part,
            self._start,
            stop,
            last,
            self._height(stop),
            self._limit(stop, room),
            reason,
            needed,
            gave_way,
        )
