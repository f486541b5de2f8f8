"""The flowables. They keep to what platypus's frames and containers assume:

- `wrap` and `split` may be called any number of times, on copies, and without a canvas. Only `draw` is final.
- A container needs the true height from `wrapOn`, whatever height it offers.
- `split` gives exactly two plain flowables. A list would wrap a `FrameBreak`, and a cell drops a third.
"""

from collections.abc import Callable
from copy import copy
from typing import Any, Self

from reportlab.platypus import Flowable, FrameBreak, PageBreak, Spacer

from foliotab.errors import FoliotabError
from foliotab.model import bonds
from foliotab.model.lengths import LARGEST, PT
from foliotab.model.plan import TablePlan
from foliotab.report import Log, Report
from foliotab.writers.reportlab.builds import Build, Builds
from foliotab.writers.reportlab.frames import Offer, Room, later_rooms, length_of
from foliotab.writers.reportlab.pieces import NoRoomInFrameError, Piece

_STACK_GAP = 12 * PT  # Between pieces that stand one above another.


class _SharingFlowable(Flowable):  # type: ignore[misc]
    _is_copy = False

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        """BalancedColumns splits deep copies. They share the rows and fonts, which cannot be copied."""
        twin = copy(self)
        twin._is_copy = True
        return twin


class _PieceFlowable(_SharingFlowable):
    """A piece that has been split off."""

    def __init__(self, build: Build, piece: Piece, width: float) -> None:
        super().__init__()
        self._build = build
        self._piece = piece
        self.wrap(width, 0)

    def wrap(self, available_width: float, available_height: float) -> tuple[float, float]:
        self.width, self.height = available_width, self._piece.height(length_of(available_width)) / PT
        return self.width, self.height

    def minWidth(self) -> float:
        return self._piece.layout.frame_width / PT

    def draw(self) -> None:
        self._build.draw(self._piece, self.canv, length_of(self.width))


class _BreakFlowable(Flowable):  # type: ignore[misc]
    """Takes no room, and has its frame put a frame break or page break into the story."""

    def __init__(self, action: Any) -> None:
        super().__init__()
        self._action = action

    def draw(self) -> None:
        self._frame.add_generated_content(self._action)


class _RestFlowable(_SharingFlowable):
    """All of the table that follows the piece `before`."""

    def __init__(self, build_on: Callable[[Any], Build], before: Piece | None) -> None:
        super().__init__()
        self._build_on = build_on
        self._before = before
        self._wrapped: tuple[Build, list[Piece]] | None = None  # What `draw` draws, if the rest fits.

    def __delattr__(self, name: str) -> None:
        """multiBuild deletes `_postponed` between passes, and must not fail if it is gone already."""
        self.__dict__.pop(name, None)

    def minWidth(self) -> float:
        return self._build.chooser.least_width() / PT

    def wrap(self, available_width: float, available_height: float) -> tuple[float, float]:
        """Frames and list items call this. Unless the rest is one piece, it claims more than is offered."""
        if not hasattr(self, "_frame"):
            piece = self._choose(_unlimited(available_width))
        elif self._break_needed():
            piece = None
        else:
            piece = self._choose(self._offer(available_width, available_height))
        return self._settle([piece] if piece else [], available_width, available_height)

    def wrapOn(self, canvas: Any, available_width: float, available_height: float) -> tuple[float, float]:
        """Boxes call this. They have no next frame, so panels and forced parts are stacked."""
        self.canv = canvas
        try:
            offer, pieces, height = _unlimited(available_width), [], 0
            piece = self._before
            while height <= LARGEST and (piece := self._build.chooser.choose(piece, offer)):
                pieces.append(piece)
                height += piece.part.height
                if piece.ends_table:
                    break
            return self._settle(pieces, available_width, available_height)
        finally:
            del self.canv

    def split(self, available_width: float, available_height: float) -> list[Any]:
        if action := self._break_needed():
            return [_BreakFlowable(action), self]
        width = self._true_width(available_width)
        piece = self._choose(self._offer(width, available_height))
        if piece is None and self._is_copy and self._document and not self._document.frame._atTop:
            return [Spacer(0, 0), self]  # Leaves the column empty, or BalancedColumns would shrink the table.
        if piece is None:
            return []
        del self._postponed  # Or it could not wait for a frame in a second build.
        build = self._build
        flowables = [_PieceFlowable(build, piece, width)]
        if not piece.ends_table:
            flowables.append(_RestFlowable(lambda canvas: build, piece))
        flowables[0].spaceBefore, flowables[-1].spaceAfter = self.getSpaceBefore(), self.getSpaceAfter()
        return flowables

    def draw(self) -> None:
        if self._wrapped is None:
            remedy = "Call wrapOn before drawOn, or put the table in the story itself, where it can split"
            raise FoliotabError("the table does not fit the box that it is drawn in", remedy)
        del self._postponed
        build, pieces = self._wrapped
        width, bottom = length_of(self.width), round(self.height * PT)
        for piece in pieces:
            bottom -= piece.height(width)
            build.draw(piece, self.canv, width, bottom)
            bottom -= _STACK_GAP

    @property
    def _build(self) -> Build:
        return self._build_on(getattr(self, "canv", None))

    @property
    def _document(self) -> Any:
        """The document template, while it is filling a frame."""
        return self._doctemplate if getattr(self._doctemplate, "frame", None) else None

    def _settle(self, pieces: list[Piece], width: float, available_height: float) -> tuple[float, float]:
        self.width = width
        if pieces and pieces[-1].ends_table:
            self._wrapped = self._build, pieces
            heights = [piece.height(length_of(width)) for piece in pieces]
            self.height = (sum(heights) + _STACK_GAP * (len(heights) - 1)) / PT
        else:
            self._wrapped = None
            self.height = (available_height if hasattr(self, "_frame") else LARGEST / PT) + 1
        return self.width, self.height

    def _choose(self, offer: Offer) -> Piece | None:
        try:
            return self._build.chooser.choose(self._before, offer)
        except NoRoomInFrameError:
            if hasattr(self, "_postponed"):  # platypus puts a flowable off only once.
                raise
            return None

    def _break_needed(self) -> Any:
        """The action that leaves the frame or page of the piece before, if the document is still there."""
        before, document = self._before, self._document
        if before is None or document is None or not hasattr(self, "_frame"):
            return None
        if self._build.latest_page != self.canv.getPageNumber():
            return None
        if before.is_last_panel and before.part.bond == bonds.NEW_PAGE:
            return PageBreak()
        return FrameBreak() if self._build.latest_frame is self._frame else None

    def _true_width(self, offered: float) -> float:
        """`split` is offered the width with a frame's indents or a cell's paddings, but `wrap` without."""
        frame = self._document.frame if self._document else None
        if frame and offered == frame._aW:
            offered = frame._getAvailableWidth()
            if hasattr(self, "_frame"):
                return float(offered)
        return min(offered, float(self.width or offered))

    def _offer(self, width: float, height: float) -> Offer:
        room, document = Room(length_of(width), length_of(height)), self._document
        frame = getattr(self, "_frame", None)
        may_wait = not hasattr(self, "_postponed")
        if document is None or frame not in (None, document.frame):
            return Offer(room, length_of(frame._aH) if frame and may_wait else room.height)
        later = later_rooms(document, room.width)
        if frame:
            return Offer(room, later[0].height if may_wait else room.height, later)
        # A container may take some of every frame, so waiting at the top of one would gain nothing.
        # BalancedColumns, which splits copies, wants its columns filled where they stand.
        must_start = document.frame._atTop or self._is_copy
        return Offer(room, room.height if must_start else later[0].height)


class TableFlowable(_RestFlowable):
    caption_count = 0  # That from which the next table's number follows.

    def __init__(self, make_plan: Callable[[Log], TablePlan]) -> None:
        self._builds = Builds(make_plan)
        super().__init__(self._builds.on, None)

    @property
    def report(self) -> Report:
        """Of the latest build. Its page numbers are the document's."""
        return self._builds.latest.report() if self._builds.latest else Log().report(0)


def _unlimited(width: float) -> Offer:
    return Offer(Room(length_of(width), LARGEST), LARGEST)
