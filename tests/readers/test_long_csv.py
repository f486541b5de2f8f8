import csv

import pytest

import foliotab as ft
from foliotab.readers.dispatch import read
from foliotab.readers.source import Hints

ROWS = [[f"a{n}", f"b {n}", str(n)] for n in range(7000)]


@pytest.fixture(autouse=True)
def short_batches(monkeypatch):
    monkeypatch.setattr("foliotab.model.batch.BATCH_ROWS", 1000)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_quotes_short_rows_and_blank_lines_may_start_anywhere(tmp_path, ending):
    rows = [*ROWS[:2300], ["x", 'two\nlines, "quoted"', "1"], *ROWS[2300:4500], ["short"], [], *ROWS[4500:]]
    path = tmp_path / "t.csv"
    with path.open("w", newline="") as file:
        csv.writer(file, quoting=csv.QUOTE_MINIMAL, lineterminator="\r\n").writerows([["A", "B", "C"], *rows])
    path.write_bytes(path.read_bytes().replace(b"\r\n", ending.encode()))
    evened = [[*row, "", ""][:3] for row in rows if row]
    batches = read(path, Hints()).rows
    assert [list(row) for batch in batches for row in zip(*batch.columns, strict=True)] == evened


def test_a_long_row_is_named_though_a_short_one_evens_the_count(tmp_path):
    lines = ["A,B,C", *map(",".join, ROWS[:5000]), "1,2,3,4", "1,2", *map(",".join, ROWS[5000:])]
    (tmp_path / "t.csv").write_text("\n".join(lines) + "\n")
    with pytest.raises(ft.FoliotabError, match="line 5002"):
        ft.Table(tmp_path / "t.csv").to_bytes()


def test_batches_are_longer_only_while_their_cells_repeat(tmp_path):
    rows = [[str(n % 9), "same", "0"] for n in range(10_000)] + ROWS
    (tmp_path / "t.csv").write_text("\n".join(["A,B,C", *map(",".join, rows), ""]))
    batches = list(read(tmp_path / "t.csv", Hints()).rows)
    assert [list(row) for batch in batches for row in zip(*batch.columns, strict=True)] == rows
    assert max(map(len, batches)) > 2500
    assert max(len(batch) for batch in batches if batch.start > 10_000) <= 1100
