"""What the reading of a document gathers, whatever the grouping."""

import os
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple, cast

from foliotab.errors import FoliotabError
from foliotab.model.content import Content
from foliotab.model.lengths import PT
from foliotab.model.page import Page
from foliotab.model.plan import Section, TablePlan
from foliotab.model.tex import Space, Type
from foliotab.readers.latex.tex.tokens import Token

TEX_POINT = 72 / 72.27  # In the points of a PDF.


@dataclass(frozen=True)
class Overrides:
    """What the user's options put in place of the source's own choices."""

    page: Page
    font: str | None = None
    font_size: int | None = None
    root: Path | None = None  # Files may be read in or below it, if it holds the document.


class Label(NamedTuple):
    number: str
    counter: str = ""
    title: str | list[Token] = ""
    page: str = ""


@dataclass
class Lookups:
    """What may be used before it is defined, by kind and name. That takes a second reading."""

    earlier: dict[tuple[str, object], Any] = field(default_factory=dict)  # From the first.
    found: dict[tuple[str, object], Any] = field(default_factory=dict)
    missed: set[tuple[str, object]] = field(default_factory=set)

    def get(self, kind: str, name: object) -> Any:
        key = (kind, name)
        value = self.earlier.get(key, self.found.get(key))
        if value is None:
            self.missed.add(key)
        return value


@dataclass
class State:
    overrides: Overrides
    path: Path | None  # Of the document.
    lookups: Lookups
    normal_size: float = 10.0
    class_size: int = 10
    language: str = "en"
    has_class: bool = False
    packages: dict[str, dict[str, str]] = field(default_factory=dict)  # Each with its options.
    verbatim: dict[str, str] = field(default_factory=dict)  # Environments, each with its manner.
    plain_characters: dict[str, str] = field(default_factory=dict)  # In the argument of each command.
    files: list[Path] = field(default_factory=list)
    warnings: dict[object, tuple[str, str, str]] = field(default_factory=dict)
    unknown: set[str] = field(default_factory=set)  # The commands in tables that have no meaning.
    faults: list[FoliotabError] = field(default_factory=list)  # Each has cost a table, or some prose.
    sections: list[Section] = field(default_factory=list)
    quads: dict[Type, float] = field(default_factory=dict)
    italic_corrections: dict[tuple[str, Type], Space] = field(default_factory=dict)
    loose_notes: list[Content] = field(default_factory=list)  # Of the table that is being read.
    starts_page: bool = False  # Whether the source asks for a new page before the next table.
    folders: list[Path] = field(default_factory=list)  # Where the names of files start from.
    awaited: Path | None = None  # The fragment, while the document that leads to it is read.
    written: dict[str, str] = field(default_factory=dict)  # What filecontents would put in files.

    def __post_init__(self) -> None:
        if self.path:
            self.folders.append(Path(os.path.realpath(self.path.parent)))

    @property
    def root(self) -> Path:
        """Files are read only in or below it."""
        own, given = self.folders[-1], self.overrides.root
        return root if given and own.is_relative_to(root := Path(os.path.realpath(given))) else own

    @property
    def last_table(self) -> TablePlan:
        return cast(TablePlan, self.sections[-1].items[-1])

    @last_table.setter
    def last_table(self, plan: TablePlan) -> None:
        section = self.sections[-1]
        self.sections[-1] = replace(section, items=(*section.items[:-1], plan))

    @property
    def em(self) -> int:
        """The normal font size in layout units."""
        return round(round(self.normal_size * TEX_POINT * PT), -3)
