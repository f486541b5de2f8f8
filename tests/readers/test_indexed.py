import pickle

import pytest

import foliotab as ft
from foliotab.model import indexed

from readback import Pdf

KINDS = ["a", "office", "two\nlines", "long " * 12, "é", "", "\U000e0100x\U0010fffd"]
ROWS = [[KINDS[n % 7] + str(n // 900 or ""), str(n % 300), f"k{n}"] for n in range(4500)]


@pytest.fixture
def path(tmp_path):
    lines = [",".join(f'"{value}"' for value in row) + "\n" for row in [["A", "B", "C"], *ROWS]]
    (tmp_path / "t.csv").write_text("".join(lines), "utf-8")
    return tmp_path / "t.csv"


@pytest.mark.parametrize("room", [9000, 1 << 20])
@pytest.mark.parametrize(
    "options",
    [{}, {"rows": {2500: ft.Row(bold=True)}}, {"columns": {"B": ft.Column(format=".1f")}, "total": ["B"]}],
)
def test_a_file_is_set_alike_however_far_it_is_indexed(monkeypatch, path, room, options):
    monkeypatch.setattr(indexed, "_BYTES", 0)
    options = {"widths": ["80pt", "auto", "auto"], **options}
    expected = ft.Table(path, **options).to_bytes(title="t")
    monkeypatch.setattr(indexed, "_BYTES", room)
    assert ft.Table(path, **options).to_bytes(title="t") == expected


def test_a_value_that_was_replaced_does_not_widen_its_column(tmp_path):
    def right_edge(first):
        (tmp_path / "t.csv").write_text(f"A,B\n{first},1\n" + "x,2\n" * 3000)
        return Pdf(ft.Table(tmp_path / "t.csv", cells={(1, "A"): ft.Cell("x")}).to_bytes()).all("B")[0].right

    assert right_edge("w" * 30) == right_edge("x")


def test_a_batch_travels_without_the_values_of_other_batches():
    indexer = indexed.Indexer(1)
    indexer.indexed(["earlier"])
    data = pickle.dumps(indexer.indexed(["a", "b", "a"]))
    assert pickle.loads(data) == ["a", "b", "a"]
    assert b"earlier" not in data
