"""Decides where a table breaks. It sees only numbers, and takes rows and frames as they come.

Rows and parts count from 0. A part holds the rows from `start` up to, but not including, `stop`.
A row that may split comes as several rows, with bonds between them.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping, Sequence
from enum import StrEnum
from itertools import accumulate, islice
from types import MappingProxyType
from typing import NamedTuple, Protocol

_NO_RULES: Mapping[int, int] = MappingProxyType({})


class Heights(NamedTuple):
    """The next rows. A row's bond to the one after it is 0 if it is free, and negative to force a break."""

    heights: Sequence[int]
    bonds: Sequence[int] = ()  # Empty if all are free.
    take_room: Mapping[int, int] = _NO_RULES  # From the part that holds the row.
    set_room: Mapping[int, int] = _NO_RULES  # What that part has left after the row.


class Furniture(Protocol):
    """The height of what surrounds the rows of a part: caption, head, tail and notes."""

    def above(self, part: int, start: int, last: bool) -> int: ...

    def below(self, part: int, start: int, stop: int, last: bool) -> int:
        """With what the rows gain or lose by this break, which is less than the last of them if they lose."""

    def least_below(self, part: int) -> int:
        """What stands below the rows wherever a part breaks, if it is not the last."""


class RoomRules(NamedTuple):
    """Room that the user takes from parts, or sets for them. No part gets more than its frame."""

    taken: Mapping[int, int] = _NO_RULES
    fixed: Mapping[int, int] = _NO_RULES

    def limit(self, part: int, room: int) -> int:
        if not (self.taken or self.fixed):
            return room
        return min(room, min(room, self.fixed.get(part, room)) - self.taken.get(part, 0))


class Reason(StrEnum):
    END = "end"  # No rows are left.
    FULL = "full"  # The next row does not fit.
    LAST = "last"  # The remaining rows fit, but not with the last head and last tail.
    KEEP = "keep"  # The rows that would fit are kept with one that does not.
    FORCED = "forced"
    ROOM = "room"  # The next row fits the frame, but not the room that the user left.
    BALANCE = "balance"  # The page columns are to end level.


class Break(NamedTuple):
    part: int
    start: int
    stop: int
    last: bool
    height: int
    room: int
    reason: Reason
    needed: int  # The height with one more row.
    bond: int  # The one that the break cuts.
    room_gave_way: bool = False


class NoRoomError(Exception):
    """Not even one row fits the best frame that is on offer."""

    def __init__(self, part: int, row: int, last: bool, needed: int, room: int) -> None:
        super().__init__(part, row, last, needed, room)
        self.part, self.row, self.last, self.needed, self.room = part, row, last, needed, room


class _At(NamedTuple):
    """Where a part starts."""

    part: int
    start: int


class Paginator:
    def __init__(self, rows: Iterable[Heights], furniture: Furniture, rules: RoomRules | None = None) -> None:
        self.done = False
        self._rows = iter(rows)
        self._furniture = furniture
        self._rules = rules or RoomRules()
        self._at = _At(0, 0)
        # For the rows that are read but not yet placed: the running sum of their heights, and their bonds.
        self._edges = [0]
        self._bonds: list[int] = []
        self._taken: dict[int, int] = {}
        self._left: dict[int, int] = {}
        self._end: int | None = None
        self._heights: dict[tuple[_At, int, bool], int] = {}

    def propose(self, room: int, next_room: int) -> Break | None:
        """The part for a frame with `room`, or None if it should wait for the frame with `next_room`."""
        return self._propose(self._at, room, next_room)

    def accept(self, proposal: Break) -> None:
        self.release(proposal.stop)
        self._at = _At(proposal.part + 1, proposal.stop)
        self.done = proposal.last

    def propose_at(self, part: int, start: int, room: int, next_room: int) -> Break | None:
        """As `propose`, for a part that starts at any row not yet released."""
        return self._propose(_At(part, start), room, next_room)

    def read_to(self, row: int) -> None:
        """Make sure that this row has been read, if the table has it."""
        self._read_past(row, 0)

    def release(self, stop: int) -> None:
        """Forget the rows before `stop`. They must have been read."""
        count = stop - self._at.start
        del self._edges[:count], self._bonds[:count]
        self._at = self._at._replace(start=stop)
        self._heights.clear()

    def balancing_cut(self, rooms: Sequence[int], next_room: int, step: int) -> int:
        """The most that can be cut from each of these frames so that the table still ends in them, or 0."""

        def overflows(cut: int) -> bool:
            at = self._at
            for room in rooms:
                part = self._propose(at, room - cut, next_room)
                if part is None or part.room_gave_way or part.last:
                    return part is None or part.room_gave_way
                at = _At(part.part + 1, part.stop)
            return True

        self._read_past(self._at.start, sum(rooms))
        if self._end is None or overflows(0):
            return 0
        return (bisect_left(range(0, min(rooms) + step, step), True, key=overflows) - 1) * step

    def _propose(self, at: _At, room: int, next_room: int) -> Break | None:
        stops = self._stops(at, room)
        first = at.start - self._at.start
        strengths = sorted({0, *self._bonds[first : first + len(stops)]})
        best = None
        for strength in strengths[bisect_left(strengths, 0) :]:
            best = self._latest_stop(at, stops, room, strength)
            if best is not None and (best == stops[-1] or strength == strengths[-1]):
                break
            # What is bound this firmly stays whole if it can. If no frame holds it, it starts here.
            following = at if best is None else _At(at.part + 1, best)
            if (
                self._latest_stop(following, self._stops(following, next_room), next_room, strength)
                is not None
            ):
                break
        if best is not None:
            return self._break_at(at, best, room)
        if (
            next_room > room
            and self._latest_stop(at, self._stops(at, next_room), next_room, None) is not None
        ):
            return None
        return self._without_room_rules(at, room, next_room)

    def _without_room_rules(self, at: _At, room: int, next_room: int) -> Break | None:
        """The shortest part, if only the user's room is too small for it."""
        for offered in (room, max(room, next_room)):
            stop = next(
                (stop for stop in self._stops(at, offered) if self._height(at, stop) <= offered), None
            )
            if stop is not None:
                return (
                    self._break_at(at, stop, room)._replace(room=room, room_gave_way=True)
                    if offered == room
                    else None
                )
        stop = at.start + (at.start != self._end)
        raise NoRoomError(at.part, at.start, stop == self._end, self._height(at, stop), max(room, next_room))

    def _read_past(self, start: int, room: int) -> None:
        """Read two rows more than `room` can hold, so that it is known which row is the last."""
        edges, first = self._edges, start - self._at.start
        while self._end is None and (len(edges) < first + 3 or edges[-3] - edges[first] <= room):
            rows = next(self._rows, None)
            if rows is None:
                self._end = self._at.start + len(edges) - 1
            else:
                edges += islice(accumulate(rows.heights, initial=edges[-1]), 1, None)
                self._bonds += rows.bonds or [0] * len(rows.heights)
                self._taken.update(rows.take_room)
                self._left.update(rows.set_room)

    def _stops(self, at: _At, room: int) -> range:
        """Every stop that could fit, earliest first."""
        self._read_past(at.start, room)
        if self._end == 0:
            return range(1)
        first = at.start - self._at.start
        count = min(bisect_right(self._edges, self._edges[first] + room), len(self._edges) - 1) - first
        bonds = self._bonds[first : first + max(0, count)]
        if any(bonds) and min(bonds) < 0:
            count = next(index for index, bond in enumerate(bonds, 1) if bond < 0)
        return range(at.start + 1, at.start + count + 1)

    def _bond(self, stop: int) -> int:
        return 0 if stop == self._end else self._bonds[stop - 1 - self._at.start]

    def _latest_stop(self, at: _At, stops: range, room: int, strength: int | None) -> int | None:
        """It may cut bonds up to `strength`, or any."""
        if len(stops) > 2:
            # A break takes back less than its last row, so a stop is out if the rows before that overflow.
            first = at.start - self._at.start
            around = self._furniture.above(*at, False) + self._furniture.least_below(at.part)
            reach = self._edges[first] + room - around
            if stops[-1] != self._end:
                stops = stops[: max(0, bisect_right(self._edges, reach) - first)]
        for stop in reversed(stops):
            if (strength is None or self._bond(stop) <= strength) and self._height(at, stop) <= self._limit(
                at, stop, room
            ):
                return stop
        return None

    def _body(self, start: int, stop: int) -> int:
        return self._edges[stop - self._at.start] - self._edges[start - self._at.start]

    def _height(self, at: _At, stop: int, last: bool | None = None) -> int:
        last = stop == self._end if last is None else last
        if (key := (at, stop, last)) not in self._heights:
            around = self._furniture.above(*at, last) + self._furniture.below(*at, stop, last)
            self._heights[key] = around + self._body(at.start, stop)
        return self._heights[key]

    def _limit(self, at: _At, stop: int, room: int) -> int:
        """The room for a part that ends at `stop`. A row's own rule counts once another row follows it."""
        limit = self._rules.limit(at.part, room)
        if self._taken or self._left:
            above = self._furniture.above(*at, stop == self._end)
            for row in range(at.start, stop - 1):
                if row in self._left:
                    limit = above + self._body(at.start, row + 1) + self._left[row]
                limit -= self._taken.get(row, 0)
        return min(limit, room)

    def _break_at(self, at: _At, stop: int, room: int) -> Break:
        last, bond = stop == self._end, self._bond(stop)
        further = stop if last else stop + 1
        limit, needed = self._limit(at, further, room), self._height(at, further)
        if last:
            reason = Reason.END
        elif bond < 0:
            reason = Reason.FORCED
        elif needed <= limit:
            reason = Reason.KEEP
        elif needed <= room:
            reason = Reason.ROOM
        elif further == self._end and self._height(at, further, last=False) <= limit:
            reason = Reason.LAST
        else:
            reason = Reason.FULL
        return Break(
            *at, stop, last, self._height(at, stop), self._limit(at, stop, room), reason, needed, bond
        )
