"""What the reading of a document gathers, whatever the grouping."""

from dataclasses import dataclass, field
from pathlib import Path

from foliotab.model.content import Content
from foliotab.model.lengths import PT
from foliotab.model.page import Page
from foliotab.model.plan import Section
from foliotab.model.tex import Type

TEX_POINT = 72 / 72.27  # In the points of a PDF.


@dataclass(frozen=True)
class Overrides:
    """What the user's options put in place of the source's own choices."""

    page: Page
    font: str | None = None
    font_size: int | None = None


@dataclass
class State:
    overrides: Overrides
    folder: Path | None  # Files are read only in or below it.
    known_labels: dict[str, str]  # From an earlier reading, for references that look ahead.
    normal_size: float = 10.0
    class_size: int = 10
    language: str = "en"
    has_class: bool = False
    packages: set[str] = field(default_factory=set)
    files: list[Path] = field(default_factory=list)
    labels: dict[str, str] = field(default_factory=dict)
    missed_labels: set[str] = field(default_factory=set)
    warnings: dict[object, tuple[str, str, str]] = field(default_factory=dict)
    sections: list[Section] = field(default_factory=list)
    quads: dict[Type, float] = field(default_factory=dict)
    loose_notes: list[Content] = field(default_factory=list)  # Of the table that is being read.
    starts_page: bool = False  # Whether the source asks for a new page before the next table.

    @property
    def em(self) -> int:
        """The normal font size in layout units."""
        return round(round(self.normal_size * TEX_POINT * PT), -3)
