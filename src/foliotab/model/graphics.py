"""Text, rules and fills at positions. x runs right and y runs down."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple, Union

from foliotab.model.arrays import Integers
from foliotab.model.colors import Color
from foliotab.model.glyphs import GlyphLines, Pieces, RunStyle
from foliotab.model.pictures import Picture

Graphic = Union[
    "Rect",
    "Bars",
    "Glyphs",
    "Figure",
    "Link",
    "Group",
    "Turned",
    "Late",
    "Element",
    "Records",
    "Artifact",
    "Anchor",
]


class Role(Enum):
    """What an element is in the structure of the document."""

    HEADING_1 = auto()
    HEADING_2 = auto()
    HEADING_3 = auto()
    PARAGRAPH = auto()
    TABLE = auto()
    CAPTION = auto()
    NOTE = auto()
    ROW = auto()
    CELL = auto()
    COLUMN_HEAD = auto()
    ROW_HEAD = auto()


class Rect(NamedTuple):
    x: int
    y: int
    width: int
    height: int
    color: Color


class Bars(NamedTuple):
    """Rectangles that differ only in their tops and heights, such as stripes or the rules between rows."""

    x: int
    width: int
    color: Color
    tops: Sequence[int]
    heights: Sequence[int]


class Glyphs(NamedTuple):
    """A line of shaped text that starts on the baseline at (x, y)."""

    x: int
    y: int
    pieces: Pieces


class Figure(NamedTuple):
    x: int
    y: int
    width: int
    height: int
    picture: Picture
    alt: str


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


class Turned(NamedTuple):
    """Text and rules, turned anticlockwise about (x, y), which is their origin."""

    x: int
    y: int
    degrees: float
    graphics: Sequence[Graphic]


class GroupHead(NamedTuple):
    """The cell that names a group, in the row with which that starts."""

    row: int  # From the first of its records.
    column: int
    depth: int  # 1 for an outermost group.


class Grouping(NamedTuple):
    """How a row, or each row of some records, stands among the groups of its table."""

    depth: int = 0  # How many it lies in.
    heads: Sequence[GroupHead] = ()


class Element(NamedTuple):
    """Graphics with a role in the document's structure. All the text within a leaf is that leaf's."""

    role: Role
    graphics: Sequence[Graphic]
    is_leaf: bool = True
    spans: tuple[int, int] = (1, 1)  # The columns and the rows of a cell.
    key: object = None  # Elements with the same key are one, which goes on from page to page.
    is_top: bool = False  # It belongs to the document, whatever element it is drawn in.
    column: int = 0  # The first of a cell.
    grouping: Grouping = Grouping()  # Of a row.


class PlacedCells(NamedTuple):
    """The distinct cells that a column has in one style. Their first baselines are at y = 0."""

    lines: GlyphLines
    xs: Integers  # Of each line, as is the next.
    ys: Integers
    others: Mapping[int, Sequence[Glyphs]]  # The lines of the cells that were set word by word.


class GridColumn(NamedTuple):
    left: int  # All its text lies between these two.
    right: int
    cells: Sequence[PlacedCells]
    indexes: Integers  # For each row, the place of its cell among all `cells`, counted through.
    baselines: Integers | int  # The first of each row's cell, from the top of the row.


@dataclass(frozen=True, eq=False)
class TextGrid:
    """The text of a batch of rows, by column. Several pages show some rows of it each."""

    style: RunStyle  # That of most cells.
    columns: Sequence[GridColumn]
    heights: Integers


class CellMarks(NamedTuple):
    """What a cell of some records has besides its glyphs: links, underlines, rules and pictures."""

    row: int  # From the first of its records.
    column: int
    baseline: int  # The cell's first, from which the graphics are measured.
    graphics: Sequence[Graphic]


class Records(NamedTuple):
    """The rows of a grid from `start` up to `stop`. In the structure, each is a row of cells."""

    grid: TextGrid
    start: int
    stop: int
    marks: Sequence[CellMarks] = ()
    grouping: Grouping = Grouping()


class Artifact(NamedTuple):
    """Graphics that are no part of the document's structure."""

    graphics: Sequence[Graphic]
    repeats: bool = True  # The same object is likely to be shown again.
    margin: str = ""  # "head" or "foot", if it is a running one.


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


def as_element(box: Box, role: Role, is_top: bool = False) -> Box:
    return Box(box.height, [Element(role, box.graphics, is_top=is_top)])


def stack(boxes: Sequence[Box]) -> Box:
    graphics: list[Graphic] = []
    y = 0
    for box in boxes:
        if box.graphics:
            graphics += [Group(0, y, box.graphics)] if y else box.graphics
        y += box.height
    return Box(y, graphics)
