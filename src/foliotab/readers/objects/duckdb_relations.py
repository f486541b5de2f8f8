"""Reads a DuckDB relation."""

import re
from dataclasses import replace
from typing import Any

from foliotab.readers.objects.arrow import read_stream
from foliotab.readers.source import Source

# DuckDB's Arrow stream wraps a large UHUGEINT around to a negative number, drops the zone of a time, and
# gives bits and big numbers as its own bytes. Only PyArrow reads a union.
_NOT_FOR_ARROW = re.compile(r"\b(UHUGEINT|TIME WITH TIME ZONE|BIT|BIGNUM|VARINT|UNION)\b")
_QUOTED = re.compile(r"'[^']*'|\"[^\"]*\"")  # The values of an ENUM, and the names in a STRUCT.


def read_relation(relation: Any) -> Source:
    as_text = [bool(_NOT_FOR_ARROW.search(_QUOTED.sub("", str(kind)))) for kind in relation.types]
    if not any(as_text):
        return read_stream(relation)
    columns = (f"#{place}::VARCHAR" if is_text else f"#{place}" for place, is_text in enumerate(as_text, 1))
    return replace(read_stream(relation.project(", ".join(columns))), names=relation.columns)
