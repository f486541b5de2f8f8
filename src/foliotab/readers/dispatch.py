"""Picks the reader for what the user hands over. No data library is imported to find out."""

import io
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from foliotab.errors import FoliotabError, located
from foliotab.model.content import CELL_LIMIT, too_long
from foliotab.readers.files import InputFile, open_input
from foliotab.readers.limits import check_source_width
from foliotab.readers.objects.rows import read_columns, read_cursor, read_objects
from foliotab.readers.source import Hints, Source
from foliotab.readers.text.comments import without_fence
from foliotab.readers.text.kinds import kind_of


def read(data: Any, hints: Hints) -> Source:
    """Start to read `data`, or the first of its tables."""
    return read_tables(data, hints)[0]


def read_tables(data: Any, hints: Hints) -> list[Source]:
    """Only a PDF gives more than one."""
    if isinstance(data, Source):
        return [data]
    if not (isinstance(data, str | os.PathLike) or (hasattr(data, "read") and hasattr(data, "readline"))):
        return [_checked(_read_object(data, hints))]
    file = open_input(data)
    if is_pdf(file):
        from foliotab.readers.pdf import read_pdf

        sources = read_pdf(file, hints)
    else:
        sources = [_read_file(file, hints)]
    return [_checked(replace(source, is_file=True)) for source in sources]


def is_pdf(file: InputFile) -> bool:
    return file.opening(5) == b"%PDF-"


def _checked(source: Source) -> Source:
    check_source_width(len(source.names), source.name)
    if max(map(len, source.names), default=0) > CELL_LIMIT:
        with located(source.name), located("header"):
            raise too_long()
    return source


def _read_object(data: Any, hints: Hints) -> Source:
    if _comes_from("pandas", data) and hasattr(data, "iloc"):
        from foliotab.readers.objects.pandas_frames import read_frame

        return read_frame(data)
    if _is_styler(data):
        from foliotab.readers.objects.pandas_stylers import read_styler

        return read_styler(data, hints)
    if _comes_from("great_tables", data) and hasattr(data, "as_raw_html"):
        from foliotab.readers.objects.great_tables import read_gt

        return read_gt(data, hints)
    if _comes_from("polars", data) and hasattr(data, "slice") and hasattr(data, "null_count"):
        from foliotab.readers.objects.polars_frames import read_polars

        return read_polars(data)
    if type(data).__name__ == "DuckDBPyRelation":
        from foliotab.readers.objects.duckdb_relations import read_relation

        return read_relation(data)
    if hasattr(data, "__arrow_c_stream__"):
        from foliotab.readers.objects.arrow import read_stream

        return read_stream(data)
    if hasattr(data, "description") and hasattr(data, "fetchmany"):
        return read_cursor(data)
    if isinstance(data, Mapping):
        return read_columns(data)
    if isinstance(data, Iterable) and not isinstance(data, bytes):
        return read_objects(data, hints)
    remedy = "Give a file, a DataFrame, a cursor, a dict of columns or an iterable of rows"
    raise FoliotabError(f"a {type(data).__name__} is not a source of rows", remedy)


def is_plain_iterable(data: object) -> bool:
    """Whether it is a list, a tuple or an iterator of rows."""
    is_other = any(hasattr(data, name) for name in ("read", "description", "__arrow_c_stream__"))
    return isinstance(data, list | tuple | Iterator) and not is_other


def is_one_shot(data: object) -> bool:
    """Whether a second reading might not give the rows again."""
    if isinstance(data, str | os.PathLike):
        return not os.path.isfile(data)  # noqa: PTH113 (Path.is_file raises on some bad names)
    if _is_styler(data):  # It may be styled further between two writings.
        return False
    if isinstance(data, Mapping):
        return any(map(is_one_shot, data.values()))
    return isinstance(data, io.IOBase) or not (isinstance(data, list | tuple) or hasattr(data, "shape"))


def _is_styler(data: object) -> bool:
    return _comes_from("pandas", data) and hasattr(data, "hidden_columns")


def _comes_from(package: str, data: object) -> bool:
    return any(kind.__module__.partition(".")[0] == package for kind in type(data).__mro__)


def _read_file(file: InputFile, hints: Hints) -> Source:
    """By its content, since a name often lies."""
    opening = file.opening(4096)
    if opening.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from foliotab.readers.sheets.workbook import read_workbook

        return read_workbook(file, hints)
    is_parquet = opening.startswith(b"PAR1") and (
        file.suffix == ".parquet" or b"\0" in opening or b"\x15" in opening
    )
    unfenced = file if is_parquet else without_fence(file)
    kind = (
        "parquet"
        if is_parquet
        else kind_of(unfenced, was_fenced=unfenced is not file, has_delimiter=bool(hints.delimiter))
    )
    source = _read_kind(kind, unfenced, hints)
    return source if unfenced is file else replace(source, original=None)


def _read_kind(kind: str | None, file: InputFile, hints: Hints) -> Source:
    if kind == "html":
        from foliotab.readers.text.markup.pages import read_html

        return read_html(file, hints)
    if kind == "markdown":
        from foliotab.readers.text.markup.markdown import read_markdown

        return read_markdown(file, hints)
    if kind == "json":
        from foliotab.readers.text.jsonrows import read_json

        return read_json(file, hints)
    if hints.sheet is not None:
        raise FoliotabError("the file is not a workbook, so it has no sheets", "Leave out --sheet", file.name)
    if kind == "parquet":
        from foliotab.readers.objects.parquet import read_parquet

        return read_parquet(file)
    if kind is None:
        raise FoliotabError(
            "the file is damaged, or of a kind that is not read", "Save it again as CSV or xlsx", file.name
        )
    from foliotab.readers.originals import read_original

    return read_original(file, hints, file.name)
