"""Text, rules and fills at positions. x runs right and y runs down."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Union

from foliotab.model.colors import Color

Graphic = Union["Rect", "Glyphs", "Link", "Group", "Late", "Element", "Records", "Artifact", "Anchor"]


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


class Element(NamedTuple):
    """Graphics with a role in the document's structure. All the text within a leaf is that leaf's."""

    role: str
    graphics: Sequence[Graphic]
    is_leaf: bool = True
    attributes: str = ""
    key: object = None  # Elements with the same key are one, which goes on from page to page.
    is_top: bool = False  # It belongs to the document, whatever element it is drawn in.


class Records(NamedTuple):
    """Lines of shaped text, each an element with the same number of leaves. A carriage return parts those."""

    y: int
    state: str
    codes: Sequence[str]
    role: str
    leaf_role: str
    leaves: int


class Artifact(NamedTuple):
    """Graphics that are no part of the document's structure."""

    graphics: Sequence[Graphic]


class Anchor(NamedTuple):
    """A bookmark if it has a title, and a target for links to "#name" if it has a name."""

    y: int
    title: str
    level: int
    name: str = ""


class Late(NamedTuple):
    """Graphics that name a count known only at the end. Until then `draft` stands in, for its links."""

    draft: Sequence[Graphic]
    draw: Callable[[int], Sequence[Graphic]]  # It is kept until the end, so pages share one if they can.
    number: int  # For `draw`: that of the page or the part.


class Box(NamedTuple):
    """Graphics measured from their top left corner."""

    height: int
    graphics: Sequence[Graphic] = ()


class Sheet(NamedTuple):
    """A finished page."""

    width: int
    height: int
    graphics: Sequence[Graphic]


def as_artifact(box: Box) -> Box:
    return Box(box.height, [Artifact(box.graphics)] if box.graphics else ())


def as_element(box: Box, role: str, is_top: bool = False) -> Box:
    return Box(box.height, [Element(role, box.graphics, is_top=is_top)])


def stack(boxes: Sequence[Box]) -> Box:
    graphics: list[Graphic] = []
    y = 0
    for box in boxes:
        if box.graphics:
            graphics += [Group(0, y, box.graphics)] if y else box.graphics
        y += box.height
    return Box(y, graphics)
