"""Chooses the widths and the break for a room that platypus offers.

platypus tries many splits and keeps few, so a choice changes nothing: it follows from the piece before it.
"""

from bisect import bisect_left
from dataclasses import dataclass, replace

from foliotab.errors import FoliotabError
from foliotab.measure.fit import Fitter
from foliotab.measure.widths.choose import TooWideError
from foliotab.model.lengths import LARGEST, PT, shown
from foliotab.model.page import Geometry
from foliotab.paginate import Break, NoRoomError
from foliotab.place.explain import no_room
from foliotab.writers.reportlab.frames import Offer, Room
from foliotab.writers.reportlab.layouts import Fit, Layout

_SAME_WIDTH = PT // 100  # Containers take a little off a width between measuring and drawing.
_SHORT_FRAME = 300 * PT  # Not all later frames are known, so rows are made ready to split for one this short.
_CACHED_WIDTHS = 8


class NoRoomInFrameError(FoliotabError):
    """Not even one row fits. Another frame may still hold it."""


@dataclass(frozen=True)
class Piece:
    """One panel of one part."""

    layout: Layout
    part: Break
    panel: int
    fits: tuple[Fit, ...]  # Those of this part and the parts before it, in the order of their first use.
    next_row: int  # The row that the next part starts with, or within.
    ends_within_row: bool

    @property
    def is_last_panel(self) -> bool:
        return self.panel == self.layout.panel_count - 1

    @property
    def ends_table(self) -> bool:
        return self.part.last and self.is_last_panel

    def scale(self, width: int) -> float:
        return _scale(self.layout, width)

    def height(self, width: int) -> int:
        return int(self.part.height * self.scale(width))


class PieceChooser:
    def __init__(self, fitter: Fitter) -> None:
        self._fitter = fitter
        self._fits: list[Fit] = []
        self._layouts: list[Layout] = []

    def least_width(self) -> int:
        """The narrowest frame in which the type does not shrink and no word breaks."""

        def holds_table(points: int) -> bool:
            try:
                self._fitter.fit_at(_frame_of(points * PT), self._fitter.plan.style.size)
            except (TooWideError, FoliotabError):
                return False
            return True

        return bisect_left(range(LARGEST // PT), True, lo=1, key=holds_table) * PT

    def choose(self, before: Piece | None, offer: Offer) -> Piece | None:
        """The piece that follows `before`, or None if it should wait for the next frame."""
        if before and not before.is_last_panel:
            return self._next_panel(before, offer.room)
        width = offer.room.width
        if before and before.ends_within_row:
            return self._next_part(before, width, offer)
        while piece := self._next_part(before, width, offer):
            # What the part leaves unfinished keeps its widths, so those must suit the later frames too.
            narrowest = min((room.width for room in self._rooms_bound_to(piece, offer)), default=width)
            if narrowest + _SAME_WIDTH >= min(width, piece.layout.frame_width):
                break
            width = narrowest
        return piece

    def _next_panel(self, before: Piece, room: Room) -> Piece:
        piece = replace(before, panel=before.panel + 1)
        if (height := piece.height(room.width)) > room.height:
            cause = f"a panel is {shown(height)} tall like the one before it, but has {shown(room.height)}"
            raise NoRoomInFrameError(cause, "Give it a taller frame", self._fitter.plan.name)
        return piece

    def _next_part(self, before: Piece | None, width: int, offer: Offer) -> Piece | None:
        layout = self._layout_after(before, width)
        number, row, fits = (before.part.part + 1, before.next_row, before.fits) if before else (0, 0, ())
        if before and (before.layout is layout or before.ends_within_row):
            start = before.part.stop
        else:
            start = layout.go_to_row(row)
        height = min([offer.room.height, *(room.height for room in offer.later[: layout.panel_count - 1])])
        scale = _scale(layout, width)
        try:
            part = layout.propose(number, start, int(height / scale), int(offer.next_height / scale))
        except NoRoomError as error:
            parts = layout.parts
            worded = no_room(error, parts, self._fitter.plan.name, parts.body.number(error.row))
            raise NoRoomInFrameError(worded.cause, worded.remedy, worded.place) from None
        if part is None:
            return None
        if not any(fit is layout.fit for fit in fits):
            fits = (*fits, layout.fit)
        next_row = row if part.last else row + layout.count_row_ends(start, part.stop)
        return Piece(layout, part, 0, fits, next_row, layout.ends_within_row(part))

    def _rooms_bound_to(self, piece: Piece, offer: Offer) -> list[Room]:
        """The later frames that take the part's other panels, or the rest of a row that it splits."""
        layout, part, later = piece.layout, piece.part, offer.later
        if all(room.width >= layout.frame_width for room in later):
            return []
        count = layout.panel_count - 1
        while count < len(later) and layout.ends_within_row(part):
            height = later[count].height
            count += layout.panel_count
            try:
                part = layout.propose(part.part + 1, part.stop, height, height) or part
            except NoRoomError:
                continue
        # A part that starts anew sets its own caption and notes, so only the columns must fit its frame.
        other_panels, other_parts = later[: layout.panel_count - 1], later[layout.panel_count - 1 : count]
        too_narrow = [room for room in other_parts if room.width < layout.fit.width]
        return [*other_panels, *too_narrow]

    def _layout_after(self, before: Piece | None, width: int) -> Layout:
        """The earliest widths that the frame can hold, so that they change only where they must."""
        if before is None:
            return self._layout(self._fit(width), width)
        if before.ends_within_row:  # The lines of the row are broken already.
            return self._layout(before.layout.fit, max(width, before.layout.fit.width))
        for fit in before.fits:
            if fit.width <= width + _SAME_WIDTH:
                return self._layout(fit, width)
        return self._layout(self._refit(width), width)

    def _refit(self, width: int) -> Fit:
        try:
            return self._fit(width)
        except FoliotabError as error:
            cause = f"a later frame is only {shown(width)} wide, and {error.cause}"
            remedy = "Widen that frame, or give the table a smaller width, widths or font_size"
            raise FoliotabError(cause, remedy, error.place) from None

    def _fit(self, width: int) -> Fit:
        for fit in self._fits:
            if abs(fit.frame_width - width) <= _SAME_WIDTH:
                return fit
        fit = Fit(self._fitter.fit_quietly(_frame_of(width), may_divide=True), width)
        self._fits = [fit, *self._fits][:_CACHED_WIDTHS]
        return fit

    def _layout(self, fit: Fit, width: int) -> Layout:
        width = min(width, fit.frame_width)
        for layout in self._layouts:
            if layout.fit is fit and abs(layout.frame_width - width) <= _SAME_WIDTH:
                return layout
        layout = Layout(fit, width)
        self._layouts = [layout, *self._layouts][:_CACHED_WIDTHS]
        return layout


def _scale(layout: Layout, width: int) -> float:
    """Less than 1 where a frame turns out narrower after the lines for it were broken."""
    return 1.0 if layout.frame_width <= width + 2 * _SAME_WIDTH else max(width, 1) / layout.frame_width


def _frame_of(width: int) -> Geometry:
    return Geometry(width=width, height=_SHORT_FRAME, top=0, right=0, bottom=0, left=0, columns=1, gutter=0)
