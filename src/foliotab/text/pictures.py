"""Sizes a picture, and makes it a word of its line."""

from typing import NamedTuple

from foliotab.model.graphics import Figure, Rect
from foliotab.model.lengths import LARGEST, PT, resolve
from foliotab.model.pictures import Image, Picture, PictureError, find_picture, picture_name
from foliotab.text.shaping.pen import Drawing, Fault, Mark, Pen, Word

_USUAL_RESOLUTION = 96
_WIDEST_SHAPE = 3  # A banner without a size of its own gets at most this times the usual height as its width.
_NARROWEST = 8  # In em. For lack of room, a picture may shrink to this width, or to half its own.
_FRAME_COLOR = (140, 140, 140)


class PictureRoom(NamedTuple):
    """What the place of a picture allows."""

    usual_height: int = LARGEST  # The most for one that has no size of its own.
    tallest: int = LARGEST
    hangs: bool = False  # It starts at the top of its line, so that the text beside it does not move down.


def picture_fault(source: object, reason: str, remedy: str = "Check the file") -> Fault:
    return Fault(f"{picture_name(source)} is left out: {reason}", remedy)


def image_word(image: Image, pen: Pen, room: int | None, allowed: PictureRoom) -> Word:
    try:
        assert isinstance(image.source, str | bytes)
        picture = find_picture(image.source)
    except PictureError as error:
        return missing_picture_word(picture_fault(image.source, str(error)), pen)
    width, height = image_size(image, picture, pen.style.size, room, allowed)
    below = max(0, height - pen.style.size * 3 // 4) if allowed.hangs else 0
    return picture_word(picture, width, height, below, pen, image.alt)


def missing_picture_word(fault: Fault, pen: Pen) -> Word:
    box = picture_word(None, pen.style.size * 3 // 4, pen.style.size * 3 // 4, 0, pen)
    return box._replace(marks=(*box.marks, Mark(0, 0, fault)))


def image_size(
    image: Image, picture: Picture, em: int, room: int | None, allowed: PictureRoom
) -> tuple[int, int]:
    across, down = picture.pixels
    usual = allowed.usual_height / max(down, across / _WIDEST_SHAPE)
    own = min(72 * PT / (picture.resolution or _USUAL_RESOLUTION), usual)
    asked = []  # Each is a length for one pixel.
    if image.width is not None:
        asked.append(resolve(image.width, em, round(own * across) if room is None else room) / across)
    if image.height is not None:
        asked.append(resolve(image.height, em, min(allowed.tallest, round(own * down))) / down)
    scale = min(*(asked or [own]), allowed.tallest / down, (LARGEST if room is None else room) / across)
    return int(scale * across), int(scale * down)


def picture_word(
    picture: Picture | None, width: int, height: int, below: int, pen: Pen, alt: str = ""
) -> Word:
    """Without a picture, it is an empty box."""
    top = below - height
    graphics = [Figure(0, top, width, height, picture, alt)] if picture else _frame(top, width, height)
    drawing = Drawing(graphics, give=width - min(width // 2, _NARROWEST * pen.style.size))
    return pen.atom(width, max(pen.above, -top), max(pen.below, below), (Mark(0, width, drawing),))


def _frame(top: int, width: int, height: int) -> list[Rect]:
    line = min(PT * 3 // 10, width, height)
    sides = [(0, top, width, line), (0, top + height - line, width, line)]
    sides += [(0, top, line, height), (width - line, top, line, height)]
    return [Rect(*side, _FRAME_COLOR) for side in sides]
