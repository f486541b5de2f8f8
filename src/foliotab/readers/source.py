"""Picks the reader for what the user hands over."""

import io
import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from foliotab.errors import FoliotabError
from foliotab.readers.delimited import read_file, read_stream
from foliotab.readers.objects import read_objects
from foliotab.readers.spool import Spool


def read(data: object, header: bool, columns: int) -> Spool:
    """Start to read `data`. Without a header it has `columns` columns, or as many as its first row."""
    if isinstance(data, str | os.PathLike):
        return read_file(Path(data), header, columns)
    if isinstance(data, io.IOBase):
        return read_stream(data, header, columns)
    if isinstance(data, Iterable) and not isinstance(data, Mapping | bytes):
        return read_objects(data, header, columns)
    raise FoliotabError(
        f"a {type(data).__name__} is not a source of rows",
        "Give the path of a CSV file, or an iterable of rows",
    )


def is_one_shot(data: object) -> bool:
    """Whether a second reading might not give the rows again."""
    if isinstance(data, str | os.PathLike):
        return not os.path.isfile(data)  # noqa: PTH113 (Path.is_file raises on some bad names)
    return not isinstance(data, list | tuple)
