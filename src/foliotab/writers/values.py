"""Writes a table's values as CSV, in a form that a spreadsheet reads right and runs nothing of."""

import codecs
import csv
import io
from collections.abc import Iterator
from functools import partial
from itertools import chain, islice

from foliotab.model.attachments import Attachment, TableData, guarded

_ROWS_IN_CHUNK = 256


def values_attachment(name: str, data: TableData) -> Attachment:
    reading = {"kind": "values", "header": "no" if data.names is None else "yes"}
    if data.decimal_mark:
        reading["decimal_mark"] = data.decimal_mark
    return Attachment(name, partial(_chunks, data), reading)


def _chunks(data: TableData) -> Iterator[bytes]:
    yield codecs.BOM_UTF8  # Without it, Excel takes the file for one in the computer's code page.
    rows = chain([] if data.names is None else [data.names], data.rows())
    while taken := list(islice(rows, _ROWS_IN_CHUNK)):
        text = io.StringIO(newline="")
        csv.writer(text).writerows(map(guarded, row) for row in taken)
        yield text.getvalue().encode(errors="replace")
