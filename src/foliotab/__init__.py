"""Set tables of any length across pages."""

from importlib import import_module
from typing import TYPE_CHECKING

from foliotab.version import __version__

if TYPE_CHECKING:
    from foliotab.api.documents import Document, Latex, Table
    from foliotab.errors import FoliotabError
    from foliotab.model.content import Note, Text
    from foliotab.model.page import Page
    from foliotab.model.pictures import Image
    from foliotab.model.prose import Heading, ListOfTables, PageBreak, Paragraph, Spacer
    from foliotab.model.rows import LABELS, Cell, Row, Rule
    from foliotab.report import File, Part, Report
    from foliotab.table.options import Column
    from foliotab.table.values.conditions import When

__all__ = [
    "LABELS",
    "Cell",
    "Column",
    "Document",
    "File",
    "FoliotabError",
    "Heading",
    "Image",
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
    "Spacer",
    "Table",
    "Text",
    "When",
    "__version__",
]

# A name is imported at its first use, so that the command can prepare the process before NumPy is loaded.
_NAMES_BY_MODULE = {
    "foliotab.api.documents": ("Document", "Latex", "Table"),
    "foliotab.errors": ("FoliotabError",),
    "foliotab.model.content": ("Note", "Text"),
    "foliotab.model.page": ("Page",),
    "foliotab.model.pictures": ("Image",),
    "foliotab.model.prose": ("Heading", "ListOfTables", "PageBreak", "Paragraph", "Spacer"),
    "foliotab.model.rows": ("LABELS", "Cell", "Row", "Rule"),
    "foliotab.report": ("File", "Part", "Report"),
    "foliotab.table.options": ("Column",),
    "foliotab.table.values.conditions": ("When",),
}

if not TYPE_CHECKING:  # A type checker that saw __getattr__ would accept any name.

    def __getattr__(name: str) -> object:
        for module, names in _NAMES_BY_MODULE.items():
            if name in names:
                globals()[name] = getattr(import_module(module), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
