"""The headings under which `--help`, `help()` and the manual list the options."""

from typing import NamedTuple


class Section(NamedTuple):
    title: str
    remark: str = ""
    manual: str = ""  # The place in docs/ that says more.


GENERAL = Section("")
READING = Section(
    "reading", "By default foliotab finds these out, and says what it assumed.", "data.md#files"
)
VALUES = Section("values", manual="values.md")
PAGE = Section(
    "page",
    "Running text can name `{page}`, `{pages}`, `{group}`, `{first_key}`, `{last_key}` and `{today}`.",
    "integration.md#finding-ones-way",
)
LOOK = Section("look", manual="tables.md#fonts")
COLUMNS = Section("columns", manual="tables.md#widths")
EDITS = Section("single rows and cells", manual="tables.md#cells-rows-and-rules")
HEADS = Section(
    "heads, tails and notes", "Their text can name `{part}` and `{parts}`.", "tables.md#heads-and-tails"
)
CAPTIONS = Section("captions", manual="tables.md#captions-and-notes")
GROUPS = Section("groups and totals", manual="groups.md")
PANELS = Section("wide tables", manual="groups.md#wide-tables")
WORDS = Section("fixed words", manual="groups.md#fixed-words")
BREAKS = Section("breaks", manual="tables.md#breaks")
OUTPUT = Section("output", manual="integration.md")
CHECKING = Section("checking")

IN_ORDER = (
    GENERAL,
    READING,
    VALUES,
    PAGE,
    LOOK,
    COLUMNS,
    EDITS,
    HEADS,
    CAPTIONS,
    GROUPS,
    PANELS,
    WORDS,
    BREAKS,
    OUTPUT,
    CHECKING,
)
