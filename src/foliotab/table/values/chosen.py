"""A column of the source that the table uses, with all that acts on its values."""

from collections.abc import Sequence
from dataclasses import dataclass

from foliotab.table.values.conditions import When
from foliotab.table.values.formats import Formatter
from foliotab.table.values.reading import ColumnReader


@dataclass(frozen=True)
class ChosenColumn:
    index: int  # In the source.
    place: str
    reader: ColumnReader
    formatter: Formatter
    conditions: Sequence[When]
    is_verbatim: bool  # Its values are text, and stay as they are.
    fixed_settings: Sequence[str] = ()  # Such as "align": the user's choice, over that of the source's cells.
