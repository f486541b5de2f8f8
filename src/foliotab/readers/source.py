"""What every reader gives, and what it may be told."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from foliotab.errors import FoliotabError
from foliotab.model.batch import Rows


class Hints(NamedTuple):
    header: bool | None = None
    header_row: int | None = None
    column_count: int = 0  # If the user has named the columns.
    sheet: str | int | None = None
    encoding: str | None = None
    delimiter: str | None = None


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
    title: str = ""
    spanners: Sequence[Sequence[str]] = ()  # Rows of labels above the names. Equal neighbours span.
    decimal_mark: str | None = None  # The likely one.
    assumptions: list[Assumption] = field(default_factory=list)


def check_has_columns(columns: Sequence[object], place: str = "") -> None:
    if not columns:
        raise FoliotabError("the table has no columns", "Give one with at least one", place)
