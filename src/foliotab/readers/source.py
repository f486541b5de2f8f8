"""What every reader gives, and what it may be told."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from foliotab.errors import FoliotabError
from foliotab.model.attachments import Attachment
from foliotab.model.batch import Rows
from foliotab.model.content import Content
from foliotab.model.page import Page
from foliotab.model.rows import Area


class Hints(NamedTuple):
    header: bool | None = None
    header_row: int | None = None  # The first of them, from 1.
    header_depth: int | None = None  # How many rows the header has, if the user has said so.
    column_count: int = 0  # If the user has named the columns.
    named_columns: frozenset[str] = frozenset()  # Those that options name, in lower case.
    listed_columns: int = 0  # How many columns the lists of widths or alignments are for.
    numbers_columns: bool = False  # Whether an option refers to a column by its number.
    sheet: str | int | None = None
    encoding: str | None = None
    delimiter: str | None = None
    show_hidden: bool = False
    cell_styles: bool = True  # Whether the looks that the source gives its cells carry over.


class Assumption(NamedTuple):
    """What a reader assumed, and the option that settles it. If it is `doubtful`, it is a warning."""

    cause: str
    remedy: str
    doubtful: bool = True


@dataclass(frozen=True, kw_only=True)
class Source:
    name: str = ""
    names: Sequence[str]
    labelled: bool = True  # Whether the names come from the source.
    rows: Rows  # Their values may be of any type, unless `is_text`.
    is_text: bool = False
    is_file: bool = False
    original: Attachment | None = (
        None  # The CSV file itself, while `rows` and the texts below hold all of it.
    )
    is_void: bool = False  # It has no rows, and nothing names its columns.
    title: Content = ""
    preamble: Sequence[Content] = ()  # Lines that stand once, between the title and the table.
    notes: Sequence[Content] = ()  # Paragraphs under the last part.
    labels: Sequence[Content] | None = None  # What the head shows, if that is not just the names.
    spanners: Sequence[Sequence[Content]] = ()  # Rows of labels above the names. Equal neighbours span.
    # What the source proposes, where the user has not chosen. Columns count from 0, and rows of data from 1.
    column_looks: Mapping[int, Area] = field(default_factory=dict)
    keys: Sequence[int] | None = None
    groups: Sequence[int] = ()  # The columns to group by, the outermost first.
    group_style: str = "heading"
    break_after: Sequence[int] = ()
    page: Page = field(default_factory=Page)
    decimal_mark: str | None = None  # The likely one.
    assumptions: list[Assumption] = field(default_factory=list)


def check_has_columns(columns: Sequence[object], place: str = "") -> None:
    if not columns:
        raise FoliotabError("the table has no columns", "Give one with at least one", place)
