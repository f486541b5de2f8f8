"""A table with every choice made but its widths and breaks. Lengths in em follow the table's font size."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from foliotab.model.batch import Rows
from foliotab.model.content import Content
from foliotab.model.lengths import Length, Width
from foliotab.model.rows import Area, Edge, Row, Rule
from foliotab.model.style import Style

Band = tuple[Row | Rule, ...]  # A head or a tail.


@dataclass(frozen=True, kw_only=True)
class ColumnPlan:
    name: str
    width: Width
    look: Area  # Without an alignment, the values decide it.
    left: Edge
    right: Edge
    gap_weight: float  # Its claim on spare width, for the gap on its right.


@dataclass(frozen=True, kw_only=True)
class CaptionPlan:
    """The caption as each part shows it."""

    first: Content = ""
    middle: Content = ""
    last: Content = ""
    only: Content = ""
    on_top: bool = True
    number: str = ""
    entry: Content = ""  # For the list of tables.


@dataclass(frozen=True, kw_only=True)
class TablePlan:
    name: str  # For messages.
    columns: tuple[ColumnPlan, ...]
    rows: Rows
    style: Style
    may_shrink: bool
    padding: Length  # Above and below the text of each row.
    stretch: float = 1.0
    first_head: Band = ()
    head: Band = ()
    last_head: Band = ()
    tail: Band = ()
    last_tail: Band = ()
    caption: CaptionPlan = CaptionPlan()
    notes: tuple[Content, ...] = ()
    last_notes: tuple[Content, ...] = ()
    width: Length | None = None
    air: Length = 0  # Added to each gap between columns, as far as there is room to spare.
    position: str = "center"
    row_rule: Rule | None = None
    stripe: str | None = None
    hyphenate: str | None = None
    take_room: Mapping[int, Length] = field(default_factory=dict)  # By part, from 1.
    set_room: Mapping[int, Length] = field(default_factory=dict)

    @property
    def bands(self) -> dict[str, Band]:
        return {
            "first head": self.first_head,
            "head": self.head,
            "last head": self.last_head,
            "tail": self.tail,
            "last tail": self.last_tail,
        }
