"""Set tables of any length across pages."""

from foliotab.api.documents import Document, Latex, Table
from foliotab.errors import FoliotabError
from foliotab.model.content import Note, Text
from foliotab.model.page import Page
from foliotab.model.prose import Heading, ListOfTables, PageBreak, Paragraph
from foliotab.model.rows import LABELS, Cell, Row, Rule
from foliotab.report import File, Part, Report
from foliotab.table.options import Column
from foliotab.table.values.conditions import When
from foliotab.version import __version__

__all__ = [
    "LABELS",
    "Cell",
    "Column",
    "Document",
    "File",
    "FoliotabError",
    "Heading",
    "Latex",
    "ListOfTables",
    "Note",
    "Page",
    "PageBreak",
    "Paragraph",
    "Part",
    "Report",
    "Row",
    "Rule",
    "Table",
    "Text",
    "When",
    "__version__",
]
