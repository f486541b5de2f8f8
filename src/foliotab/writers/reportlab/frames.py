"""The room that platypus offers, and the frames that will follow it."""

from collections.abc import Sequence
from copy import copy
from typing import Any, NamedTuple

from foliotab.model.lengths import LARGEST, PT

_FRAMES_AHEAD = 16


class Room(NamedTuple):
    width: int
    height: int


class Offer(NamedTuple):
    room: Room
    next_height: int  # Of the frame that the part may wait for. It is the room's own if it may not wait.
    later: Sequence[Room] = ()  # The next frames, as far as they are known.


def length_of(points: float) -> int:
    return round(min(LARGEST, max(0, points * PT)))


def later_rooms(document: Any, width: int) -> list[Room]:
    """The frames after the document's current one. They are indented like that, which offers `width`."""
    indents = max(0, length_of(document.frame._aW) - width)
    probe, rooms = copy(document), []  # The copy moves through the frames in the document's stead.
    for _ in range(_FRAMES_AHEAD):
        frame = probe._peekNextFrame()
        rooms.append(Room(length_of(frame._aW) - indents, length_of(frame._aH)))
        is_settled = not hasattr(probe, "_nextPageTemplateCycle") and len(rooms) > 1
        if is_settled and frame is probe.frame and not probe.pageTemplate.autoNextPageTemplate:
            return rooms + rooms[-1:] * (_FRAMES_AHEAD - len(rooms))  # Every later page is like this one.
        vars(probe).pop("_nextFrameIndex", None)
        if hasattr(probe.frame, "lastFrame") or probe.frame is probe.pageTemplate.frames[-1]:
            if hasattr(probe, "_nextPageTemplateCycle"):
                probe._nextPageTemplateCycle = copy(probe._nextPageTemplateCycle)
            probe._setPageTemplate()
        probe.frame = frame
    return rooms
