"""Reads several sheets of one workbook."""

import io
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from foliotab.errors import FoliotabError
from foliotab.readers.dispatch import is_one_shot, is_pdf, read, read_tables
from foliotab.readers.files import open_input
from foliotab.readers.source import Hints, Source


def read_sheets(data: Any, hints: Hints, wanted: Sequence[str | int] | None) -> list[Source]:
    """All that have anything to print, if none are `wanted`. One without a title gets its sheet's name."""
    from foliotab.readers.sheets.workbook import printed_sheets

    if not (isinstance(data, str) or hasattr(data, "__fspath__") or hasattr(data, "read")):
        raise FoliotabError("only a workbook has sheets", "Leave out sheet")
    file = open_input(data)
    holds_attachments = is_pdf(file)
    if not holds_attachments and not file.opening(4).startswith((b"PK", b"\xd0\xcf")):
        raise FoliotabError("the file is not a workbook, so it has no sheets", "Leave out --sheet", file.name)
    file.file.seek(0)
    kept = file.file.read() if is_one_shot(data) else None
    if holds_attachments:
        file.close()
        picks = [hints._replace(sheet=sheet) for sheet in wanted] if wanted else [hints._replace(sheet=None)]
        return [
            each for own in picks for each in read_tables(data if kept is None else io.BytesIO(kept), own)
        ]
    names = printed_sheets(file, hints) if wanted is None else []
    file.close()
    if named_all := [name for name in names if name.strip().casefold() == "all"]:
        names = named_all
    sources = []
    for sheet in wanted or names or [1]:
        source = read(data if kept is None else io.BytesIO(kept), hints._replace(sheet=sheet))
        is_name = isinstance(sheet, str) and (wanted is None or not sheet.isdecimal()) and not named_all
        title = source.title or (str(sheet) if is_name else "")
        sources.append(replace(source, name=f"{file.name}, sheet {sheet!r}", title=title))
    return sources
