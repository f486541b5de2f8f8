"""Reads the tables whose data foliotab has attached to a PDF. The pages are not looked at."""

import csv
import hashlib
import logging
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

import pypdf

from foliotab.errors import FoliotabError, counted, located, unknown
from foliotab.model.attachments import READING_KEY, unguarded
from foliotab.model.batch import Batch
from foliotab.model.columns import TextColumn
from foliotab.readers.batching import in_batches
from foliotab.readers.files import UNPACKED_LIMIT, InputFile, damage_reported, temporary_input
from foliotab.readers.limits import check_line_length
from foliotab.readers.originals import read_original, with_recorded_hints
from foliotab.readers.source import Hints, Source
from foliotab.readers.spool import Spool

_MOST_TABLES = 1000
_MOST_OBJECTS = 2_000_000  # pypdf takes some 250 bytes for each.
# What lists and holds a PDF's objects may unpack to this, or to the ratio times the size of the file.
_OBJECTS_LIMIT = 4 << 20
_OBJECTS_RATIO = 4


class _Attached(NamedTuple):
    name: str
    reading: Mapping[str, str]
    file: InputFile


def read_pdf(file: InputFile, hints: Hints) -> list[Source]:
    """All its tables, or the one that `hints.sheet` names."""
    with closing(file), _guarded(file):
        specifications = _own_specifications(file)
        chosen = _chosen(specifications, hints.sheet, file.name)
        attached, room = [], UNPACKED_LIMIT
        for place in chosen:
            name = file.name if len(specifications) == 1 else f"{file.name}, sheet {place + 1}"
            attached.append(_extract(specifications[place], name, room))
            room -= attached[-1].file.size
    return [_read_attached(each, hints._replace(sheet=None)) for each in attached]


@contextmanager
def _guarded(file: InputFile) -> Iterator[None]:
    """Holds pypdf to the limits, and keeps it from starting a program or writing to standard error."""
    logger, silence = logging.getLogger("pypdf"), logging.NullHandler()
    logger.addHandler(silence)
    limits = pypdf.apply_configuration(
        maximum_declared_stream_length=UNPACKED_LIMIT,
        zlib_maximum_output_length=max(_OBJECTS_LIMIT, _OBJECTS_RATIO * file.size),
        zlib_maximum_recovery_input_length=1,  # Damaged data must not be read in part.
        jbig2dec_binary=None,
    )
    try:
        with damage_reported(file.name, "PDF"), limits:
            try:
                yield
            except pypdf.errors.PyPdfError as error:
                if any(
                    isinstance(each, pypdf.errors.LimitReachedError) for each in (error, error.__context__)
                ):
                    raise _too_large(file.name) from None
                raise
    finally:
        logger.removeHandler(silence)


def _too_large(name: str) -> FoliotabError:
    limits = f"{UNPACKED_LIMIT >> 20} MB of data, {_MOST_TABLES:,} tables or {_MOST_OBJECTS:,} objects"
    cause = f"the PDF is damaged, or has more than {limits}"
    return FoliotabError(cause, "Save its attachments with a PDF viewer, and set those", name)


def _own_specifications(file: InputFile) -> list[Any]:
    # Unless it is strict, it searches a damaged file for objects.
    reader: Any = pypdf.PdfReader(file.file, strict=True, xref_stream_maximum_entries=_MOST_OBJECTS)
    listed = reader.root_object.get("/AF", pypdf.generic.ArrayObject()).get_object()
    if len(listed) > _MOST_TABLES:
        raise _too_large(file.name)
    specifications = [each.get_object() for each in listed]
    if own := [each for each in specifications if READING_KEY in each]:
        return own
    cause = "this PDF has no data that foliotab attached, and tables are not read from pages"
    raise FoliotabError(
        cause, "Set the table from its data, and give --attach to keep that in the PDF", file.name
    )


def _chosen(specifications: list[Any], wanted: str | int | None, name: str) -> list[int]:
    """A table goes by its number, or by the name of its file."""
    names = [str(each["/UF"]) for each in specifications]
    if wanted is None:
        return list(range(len(names)))
    if str(wanted).isdecimal():
        if not 1 <= int(wanted) <= len(names):
            cause = f"there is no table {wanted}, since the PDF has {counted(len(names), 'table')}"
            raise FoliotabError(cause, "Count from 1", name)
        return [int(wanted) - 1]
    for place, each in enumerate(names):
        if str(wanted).casefold() in (each.casefold(), each.rpartition(".")[0].casefold()):
            return [place]
    with located(name):
        raise unknown("table", wanted, names)


def _extract(specification: Any, name: str, room: int) -> _Attached:
    stream = specification["/EF"]["/F"]
    size = stream["/Params"]["/Size"]
    if size > room:
        raise _too_large(name)
    with pypdf.apply_configuration(zlib_maximum_output_length=room + 1):  # To pypdf, 0 is no limit.
        data = stream.get_data()
    checksum = stream["/Params"]["/CheckSum"].original_bytes
    if len(data) != size or hashlib.md5(data, usedforsecurity=False).digest() != checksum:
        raise FoliotabError("the attached data is damaged", "Get a new copy of the PDF", name)
    reading = {key[1:]: str(value) for key, value in specification[READING_KEY].items()}
    return _Attached(str(specification["/UF"]), reading, temporary_input(name, data))


def _read_attached(attached: _Attached, hints: Hints) -> Source:
    name, reading, file = attached
    if reading.get("kind") == "original":
        file.suffix = f".{name.rpartition('.')[2].lower()}"
        with damage_reported(file.name, "PDF"):
            hints = with_recorded_hints(hints, reading)
        return read_original(file, hints, name)
    check_line_length(file)
    rows = _value_rows(file)
    first = next(rows, [""])
    has_header = reading.get("header") == "yes" if hints.header is None else hints.header
    batches = in_batches(rows if has_header else chain([first], rows), len(first))
    return Source(
        name=file.name,
        names=first if has_header else [""] * len(first),
        labelled=has_header,
        rows=Spool(file.name, map(_as_texts, batches)),
        is_text=True,
        decimal_mark="," if reading.get("decimal_mark") == "," else ".",
    )


def _value_rows(file: InputFile) -> Iterator[list[str]]:
    """Nothing is guessed, as it is for other CSV: no row may turn into a title, a comment or a note."""
    with closing(file), damage_reported(file.name, "attached data"):
        width = None
        for row in csv.reader(file.as_text("utf-8-sig"), strict=True):
            width = width or len(row)
            if not row or len(row) != width:
                raise ValueError("its rows differ in length")
            yield list(map(unguarded, row))


def _as_texts(batch: Batch) -> Batch:
    return replace(batch, columns=list(map(TextColumn.of, batch.columns)))
