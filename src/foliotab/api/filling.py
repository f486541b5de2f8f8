"""Fills in the fields of all the texts that a user gives."""

from typing import Any, TypeVar

from foliotab.api.output import Output
from foliotab.model.batch import Batch
from foliotab.model.content import as_content, plain_text
from foliotab.model.page import PAGE_FIELDS, RUNNING_TEXTS
from foliotab.model.rows import content_of, spanned
from foliotab.model.values import as_text
from foliotab.options.declaration import changed
from foliotab.readers.source import Source
from foliotab.table.bands import PART_FIELDS
from foliotab.table.fields import Fields
from foliotab.table.options import TableOptions

_Table = TypeVar("_Table", bound=TableOptions)
_BANDS = ("head", "first_head", "last_head", "tail", "last_tail")
_TABLE_TEXTS = ("caption", "short_caption", *_BANDS, "notes", "last_notes")
_METADATA = ("title", "author", "subject", "keywords")


def filled_table(table: _Table, fields: Fields) -> _Table:
    texts = {name: fields.fill(getattr(table, name), name, PART_FIELDS) for name in _TABLE_TEXTS}
    return changed(table, heading=fields.fill(table.heading, "heading"), **texts)


def filled_output(output: Output, fields: Fields) -> Output:
    changes: dict[str, Any] = {
        name: plain_text(fields.fill(getattr(output, name), name)) for name in _METADATA
    }
    if page := output.page:
        texts = {name: fields.fill(getattr(page, name), name, PAGE_FIELDS) for name in RUNNING_TEXTS}
        changes["page"] = changed(page, **texts)
    return changed(output, **changes)


def first_row(source: Source) -> dict[str, str]:
    """Its texts, by the names of their columns."""
    batch: Batch | None = next(iter(source.rows), None)
    if batch is None:
        return dict.fromkeys(source.names, "")
    cells = {index: column[0] for index, column in enumerate(batch.columns)}
    if row := batch.rich.get(0):
        cells |= {start: content_of(cell) for start, _, cell in spanned(row, len(batch.columns))}
    texts = (as_text(cell) if cell is None else plain_text(as_content(cell)) for cell in cells.values())
    return {name: text.strip() for name, text in zip(source.names, texts, strict=False) if name}
