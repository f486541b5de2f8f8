import io
import json

import pytest

import foliotab as ft
from foliotab.readers.dispatch import read
from foliotab.readers.source import Hints


def rows_of(text):
    source = read(io.StringIO(text), Hints())
    return source.names, [row for batch in source.rows for row in zip(*batch.columns, strict=True)]


@pytest.mark.parametrize("text", ["plain", 'looks like an end: "}, {"'])
@pytest.mark.parametrize("as_lines", [False, True])
def test_every_row_arrives_and_a_key_may_turn_up_late(text, as_lines):
    rows = [{"a": n, "b": text} for n in range(9000)] + [{"c": 1.5, "a": None}]
    names, found = rows_of("\n".join(map(json.dumps, rows)) if as_lines else json.dumps(rows))
    assert names == ["a", "b", "c"]
    assert found == [*((str(n), text, None) for n in range(9000)), (None, None, "1.5")]


@pytest.mark.parametrize(("opening", "separator"), [("[", ",\n"), ("", "\n")])
def test_a_wrong_row_far_down_is_named_by_its_line(opening, separator):
    lines = ['{"a": 1}'] * 5000 + ['{"a": }'] + ['{"a": 1}'] * 5000
    with pytest.raises(ft.FoliotabError, match="line 5001"):
        rows_of(opening + separator.join(lines))
