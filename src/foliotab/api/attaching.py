"""Chooses and names the file that is attached for each table."""

from collections.abc import Iterator, Sequence
from pathlib import PurePath

from foliotab.api.filenames import distinct_names
from foliotab.errors import FoliotabError
from foliotab.model.attachments import Attachment
from foliotab.model.content import plain_text
from foliotab.model.plan import Section, TablePlan
from foliotab.table.data.planned import PlannedData
from foliotab.writers.values import values_attachment

_SUFFIXES = (".csv", ".tsv", ".txt")  # With another, a viewer might hand the file to a program that runs it.


def attachments_of(sections: Sequence[Section]) -> Iterator[Attachment]:
    """They are made only when asked for, which is after the tables are set."""
    tables = [item for section in sections for item in section.items if isinstance(item, TablePlan)]
    if not tables:
        raise FoliotabError("the document has no table whose data could be attached", "Leave out --attach")
    attachments = list(map(_attachment_of, tables))
    paths = [PurePath(each.name) for each in attachments]
    # Equal stems are told apart by spaces, which a file name does not keep.
    stems = distinct_names(path.stem + " " * place for place, path in enumerate(paths)).values()
    for table, attachment, path, stem in zip(tables, attachments, paths, stems, strict=True):
        suffix = path.suffix if attachment.is_original and path.suffix.lower() in _SUFFIXES else ".csv"
        yield attachment._replace(name=stem + suffix, description=plain_text(table.entry))


def _attachment_of(table: TablePlan) -> Attachment:
    data = table.data() if table.data else PlannedData(table)
    return data.original() or values_attachment(
        table.name.partition(", line")[0].partition(", sheet")[0], data
    )
