"""The content, cells, rows and rules that LaTeX source needs beyond the public ones.

Lengths are in em of the table's font size, so that a table that must shrink does so as a whole.
The reader makes these in great numbers from checked values, so they skip the checks.
"""

from dataclasses import dataclass
from typing import NamedTuple, Protocol, Self

from foliotab.model.colors import BLACK, Color
from foliotab.model.content import Content, Inline
from foliotab.model.lengths import PT
from foliotab.model.pictures import Picture
from foliotab.model.plan import TablePlan
from foliotab.model.rows import EdgedCell, Row, Rule
from foliotab.model.style import Style
from foliotab.options.declaration import option_class

FONT_PREFIX = "tex:"


class Type(NamedTuple):
    """A style that inherits nothing but the em."""

    font: str = FONT_PREFIX + "roman"
    scale: float = 1.0
    bold: bool = False
    italic: bool = False
    color: Color = BLACK
    rise: float = 0.0
    underline: bool = False
    struck: bool = False
    link: str | None = None
    unbroken: bool = False  # Its spaces neither break nor stretch.

    @property
    def is_bare(self) -> bool:
        return not (self.underline or self.struck or self.link)

    def style(self, em: int, has_leading: bool = True) -> Style:
        size = max(PT, round(round(em * self.scale), -3))
        return Style(
            self.font, size, self.bold, self.italic, self.color, round(em * self.rise), int(has_leading)
        )


@dataclass(frozen=True, slots=True)
class Styled(Inline):
    content: Content
    type: Type


@dataclass(frozen=True, slots=True)
class Space(Inline):
    """A kern, a strut or, with a colour, a rule."""

    width: float = 0.0
    above: float = 0.0
    below: float = 0.0
    color: Color | None = None


@dataclass(frozen=True, slots=True)
class Overlay(Inline):
    """Pieces that start at the same place, such as a subscript under a superscript."""

    content: tuple[Content, ...]


@dataclass(frozen=True, slots=True)
class Formula(Inline):
    """Math for the math library. `content` is its text."""

    content: Content
    source: str
    type: Type


@dataclass(frozen=True, slots=True)
class PictureBox(Inline):
    """A picture of exactly this size, or else an empty box."""

    picture: Picture | None
    width: float
    height: float
    below: float = 0.0
    alt: str = ""


@dataclass(frozen=True, slots=True)
class Rotated(Inline):
    content: Content
    degrees: float  # Anticlockwise.


class TurnedLabel(Rotated):
    """That of a column. At a slant, it reaches over the columns that follow."""

    __slots__ = ()


@dataclass(frozen=True, eq=False)
class Nested(Inline):
    """A table within a line. All its rows are in the plan's first head."""

    content: Content  # That of its cells.
    plan: TablePlan
    anchor: str  # What stands on the line: the "first" or "last" baseline, or the "middle" on the math axis.
    axis: float


@option_class(kw_only=True)
class TexCell(EdgedCell):
    measure: float | None = None  # The width of a paragraph cell's text.
    leading: float = 1.2
    anchor: str = "first"  # The baseline that it shares with its row: "first", "last" or "middle".
    type: Type | None = None  # Of bare text, where the cell serves as the look of a column's texts.
    kern: float = 0.0  # After that text: its italic correction.

    def __post_init__(self) -> None:
        pass

    def typed(self, content: Content) -> Content:
        if not (content and self.type and isinstance(content, str)):
            return content
        return Styled(content, self.type), *[Space(self.kern)] * bool(self.kern)

    def holding(self, content: Content) -> Self:
        return super().holding(self.typed(content))


@option_class(kw_only=True)
class TexRow(Row):
    strut: Space = Space()
    take_room: float = 0.0  # From the part that holds this row.
    set_room: float | None = None  # What is left of that part after this row.

    def __post_init__(self) -> None:
        pass


@option_class(kw_only=True)
class TexRule(Rule):
    trims: tuple[float, float] = (0.0, 0.0)

    def __post_init__(self) -> None:
        pass


class Ruler(Protocol):
    """Measures text for a reader, whose lengths may depend on it. `em` is a length in layout units."""

    def extent(self, content: Content, em: int) -> Space: ...

    def overhang(self, char: str, type: Type, em: int) -> float:
        """How far the character's ink reaches past its advance."""

    def italic_correction(self, char: str, type: Type, em: int) -> float:
        """That of a letter in the math font."""

    def can_set(self, formula: str) -> bool: ...
