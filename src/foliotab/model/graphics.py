"""Text, rules and fills at positions. x runs right and y runs down."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Union

from foliotab.model.colors import Color

Graphic = Union["Rect", "Glyphs", "Link", "Group", "Late"]


class Rect(NamedTuple):
    x: int
    y: int
    width: int
    height: int
    color: Color


class Glyphs(NamedTuple):
    """Shaped text that starts on the baseline at (x, y): `state` selects the font and `code` shows it."""

    x: int
    y: int
    state: str
    code: str


class Link(NamedTuple):
    x: int
    y: int
    width: int
    height: int
    address: str


class Group(NamedTuple):
    x: int
    y: int
    graphics: Sequence[Graphic]


class Late(NamedTuple):
    """Graphics that name a count known only at the end. Until then `draft` stands in, for its links."""

    draft: Sequence[Graphic]
    draw: Callable[[], Sequence[Graphic]]


class Box(NamedTuple):
    """Graphics measured from their top left corner."""

    height: int
    graphics: Sequence[Graphic] = ()


class Sheet(NamedTuple):
    """A finished page."""

    width: int
    height: int
    graphics: Sequence[Graphic]


def stack(boxes: Sequence[Box]) -> Box:
    graphics: list[Graphic] = []
    y = 0
    for box in boxes:
        if box.graphics:
            graphics.append(Group(0, y, box.graphics))
        y += box.height
    return Box(y, graphics)
