"""A table with every choice made but its widths and breaks. Lengths in em follow the table's font size."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from foliotab.model.attachments import TableData
from foliotab.model.batch import Rows
from foliotab.model.content import Content
from foliotab.model.lengths import PT, Length, Width
from foliotab.model.page import Page
from foliotab.model.prose import Heading, ListOfTables, PageBreak, Paragraph, Spacer
from foliotab.model.rows import Area, Edge, Row, Rule
from foliotab.model.style import Style
from foliotab.model.totals import Tally
from foliotab.model.words import ENGLISH, Words

SMALLEST_TYPE = 6 * PT

Band = tuple[Row | Rule, ...]  # A head or a tail.


class DecimalAlignment(NamedTuple):
    """The column's mark, and the widest texts before it and from it on."""

    mark: str
    whole: str
    fraction: str


@dataclass(frozen=True, kw_only=True)
class ColumnPlan:
    name: str
    width: Width
    look: Area  # Without an alignment, the values decide it.
    left: Edge
    right: Edge
    gap_weight: float  # Its claim on spare width, for the gap on its right.
    gap: Length = 0
    decimal: DecimalAlignment | None = None
    has_true_minus: bool = False  # Its numbers are foliotab's own printing, and not text as it was typed.
    shows_numbers: bool = False  # By its format, whatever words stand around them.


@dataclass(frozen=True, kw_only=True)
class CaptionPlan:
    """The caption as each part shows it."""

    first: Content = ""
    middle: Content = ""
    last: Content = ""
    only: Content = ""
    on_top: bool = True
    centered: bool = False  # On the table, as in LaTeX.
    # Its pieces, for a writer that leaves the numbering to LaTeX.
    word: str = ""
    text: Content = ""
    repeat: Content = ""
    number_is_given: bool = False


def sum_field(kind: str, slot: int) -> str:
    """The field for a sum that is "brought" or "carried" forward, or that of the "part"."""
    return f"{kind} sum {slot}"


@dataclass(frozen=True, kw_only=True)
class TotalsPlan:
    """The rows whose sums depend on the break."""

    above: Band = ()  # In every part but the first.
    below: Band = ()  # In every part but the last.
    below_last: Band = ()  # In the last of several, where it stands above the grand total.
    widest: tuple[str, ...] = ()
    functions: tuple[str, ...] = ()
    show: Callable[[int, Tally], str] = field(default=lambda slot, tally: "")
    color: Callable[[int, Tally], str | None] = field(default=lambda slot, tally: None)


@dataclass(frozen=True, kw_only=True)
class TablePlan:
    name: str  # For messages.
    columns: tuple[ColumnPlan, ...]
    rows: Rows
    data: Callable[[], TableData] | None = None  # The values behind the rows, if there are more than texts.
    style: Style
    smallest: int | None = None  # The size that the type may shrink to.
    padding: Length  # Above and below the text of each row.
    stretch: float = 1.0
    first_head: Band = ()
    only_head: Band | None = None  # For a table of one part, if that differs from the first head.
    head: Band = ()
    last_head: Band = ()
    tail: Band = ()
    last_tail: Band = ()
    templates: Band = ()  # Rows that count for the widths, but are not printed.
    captions: tuple[CaptionPlan, ...] = ()
    number: str = ""
    entry: Content = ""  # For the list of tables.
    notes: tuple[Content, ...] = ()
    last_notes: tuple[Content, ...] = ()
    width: Length | None = None
    air: Length = 0  # Added to each gap between columns, as far as there is room to spare.
    stretches_cells: bool = False  # Spare width goes to the cells, and not to the gaps.
    position: str = "center"
    row_rule: Rule | None = None
    stripe: str | None = None
    fallback_fonts: tuple[str, ...] = ()
    language: str = ""
    right_to_left: bool = False
    hyphenate: str | None = None
    take_room: Mapping[int, Length] = field(default_factory=dict)  # By part, from 1.
    set_room: Mapping[int, Length] = field(default_factory=dict)
    words: Words = ENGLISH
    totals: TotalsPlan = TotalsPlan()
    labels_resume_in_cells: bool = False
    group_columns: tuple[int, ...] = ()  # Those that show the labels of groups, the outermost first.
    split_rows: bool = False
    balance: bool = False
    keys: tuple[int, ...] = (0,)
    has_own_keys: bool = False
    continued: Row | None = None  # Over labels that resume, if none of their cells has room for the word.
    overhang: float = 0  # In em, how far slanted labels reach past the last column.
    panel_overhang: float = 0  # Likewise, past any column, since each may end a panel.
    aligns_decimals: bool = False  # Numbers with differing decimals do so unasked.
    decimal_mark: str | None = None  # The likely one.
    panel_order: str = "across"
    as_written: bool = False  # Columns get the widths that TeX gives them, if those fit the frame.
    fitting: str = ""  # What the source asks for if they do not: "scale" the table down, or "wrap" its text.
    overcount: float = 0.0  # In pagination, each row counts as this much taller.
    trace: str = "errors"

    @property
    def bands(self) -> dict[str, Band]:
        return {
            "first head": self.first_head,
            "only head": self.first_head if self.only_head is None else self.only_head,
            "head": self.head,
            "last head": self.last_head,
            "tail": self.tail,
            "last tail": self.last_tail,
            "templates": self.templates,
            "totals": self.totals.above + self.totals.below,
        }


Item = TablePlan | Heading | Paragraph | ListOfTables | PageBreak | Spacer


@dataclass(frozen=True)
class Section:
    """Items that share a page layout. It goes on where the last section ended, if their layouts agree."""

    page: Page
    items: tuple[Item, ...]
