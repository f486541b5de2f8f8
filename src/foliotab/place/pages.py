"""Hands out frames, one after another, and passes on each page when it is full."""

from collections.abc import Callable

from foliotab.model.graphics import Box, Graphic, Group, Sheet
from foliotab.model.page import Geometry
from foliotab.place.running import RunningText


class Pages:
    def __init__(self, emit: Callable[[Sheet], None]) -> None:
        self.number = 1
        self.column = 0
        self._emit = emit
        self._graphics: list[Graphic] = []
        self._rows: dict[str, str] = {}
        self._used = 0
        self._space = 0  # Asked for by what was put last.

    def lay_out(self, geometry: Geometry, running: RunningText) -> None:
        """Call it first, and again only between pages."""
        self.geometry = geometry
        self._running = running

    def room(self, space_before: int) -> int:
        bottom = self._running.first_bottom if self.number == 1 else 0
        return self.geometry.frame_height - bottom - self._top(space_before)

    def put(self, box: Box, x: int, space_before: int, space_after: int) -> None:
        top = self._top(space_before)
        self._graphics.append(
            Group(self.geometry.frame_left(self.column) + x, self.geometry.top + top, box.graphics)
        )
        self._used, self._space = top + box.height, space_after

    def skip(self, length: int) -> None:
        """Space that is left over at the end of a frame is dropped."""
        self._used, self._space = self._top(0) + min(length, self.room(0)), 0

    def note_rows(self, groups: tuple[str, ...], first_key: str, last_key: str) -> None:
        """Tell the running heads what the page holds."""
        self._rows.setdefault("group", ", ".join(groups))
        self._rows.setdefault("first_key", first_key)
        self._rows["last_key"] = last_key

    def next_frame(self) -> None:
        if self.column + 1 == self.geometry.columns:
            self.end_page()
        else:
            self.column, self._used = self.column + 1, 0

    def end_page(self) -> None:
        """Does nothing if the page is still empty."""
        if self._graphics or self._used:
            head, foot = self._running.draw(self.number, self._rows)
            self._emit(Sheet(self.geometry.width, self.geometry.height, [*head, *self._graphics, *foot]))
            self.number += 1
        self.column, self._used, self._graphics, self._rows = 0, 0, [], {}

    def _top(self, space_before: int) -> int:
        """The larger of two spaces that meet counts, and none at the top of a frame."""
        if self._used:
            return self._used + max(self._space, space_before)
        return self._running.first_top if self.number == 1 else 0
