import base64
import io
import itertools
import json
import os
from concurrent.futures import ThreadPoolExecutor

import pandas
import pytest
from PIL import Image

import foliotab as ft

from readback import Pdf, numbered

NAMES = ["Ann", "ann", "../up", "a/b", "a\\b", "", "CON", "é" * 200]


@pytest.fixture
def statements(folder):
    rows = [f"{name},{amount}" for amount in (1, 2) for name in NAMES]
    (folder / "s.csv").write_text("\n".join(["Customer,Amount", *rows, "bad,many"]))
    return ft.Table("s.csv", total="Amount", caption="For {value}")


def check(report, folder):
    *good, bad = report.files
    assert (bad.value, "'many' is not a number" in bad.error) == ("bad", True)
    names = sorted(path.name for path in (folder / "out").iterdir())
    assert names == sorted(
        f"{name}.pdf" for name in ["Ann", "ann-2", "up", "a_b", "a_b-2", "blank", "_CON", "é" * 50]
    )
    assert all("Total 3" in Pdf(file.path).text for file in good)
    assert Pdf(good[0].path).text.startswith("Table 1: For Ann Customer")


def test_a_batch_has_one_file_for_each_value_and_survives_a_failure(statements, folder):
    check(statements.write("out", split_by="customer"), folder)


def test_a_batch_runs_on_a_dask_cluster(statements, folder):
    from distributed import Client, LocalCluster

    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        check(
            statements.write("out/{}.pdf", split_by="customer", executor=client.get_executor(pure=False)),
            folder,
        )


def test_the_command_gives_the_same_files_on_any_number_of_processes(statements, command, folder):
    for jobs in "12":
        status, said = command(
            "s.csv",
            "--split-by",
            "1",
            "--total",
            "2",
            "-o",
            f"{jobs}/x.pdf",
            "--jobs",
            jobs,
            "--report",
            "r.json",
        )
        assert (status, "x-bad.pdf" in said, "1 of 9 files" in said) == (1, True, True)
    assert len(json.loads((folder / "r.json").read_text())["files"]) == 9
    one, two = ({path.name: path.read_bytes() for path in (folder / jobs).iterdir()} for jobs in "12")
    assert (len(one), one) == (8, two)


def test_the_bytes_are_the_same_for_any_number_of_jobs():
    table = numbered(30_000)
    assert table.to_bytes(jobs=1) == table.to_bytes(jobs=2)


def test_a_notebook_gets_a_picture_and_the_size_without_using_up_the_source():
    counter = itertools.count()
    table = ft.Table({"n": next(counter)} for _ in range(5000))
    bundle = table._repr_mimebundle_()
    assert "at least 151 rows" in bundle["text/plain"]
    assert Image.open(io.BytesIO(base64.b64decode(bundle["image/png"]))).convert("L").getextrema() == (0, 255)
    assert next(iter(ft.Table({"n": range(10**6)})._repr_mimebundle_().values())).endswith(
        "1,000,000 rows, 1 column"
    )
    assert table.write(io.BytesIO()).parts[-1].last_row == 5000


@pytest.mark.parametrize(
    "data", [pandas.DataFrame({"a": range(120)}), [["a"], *[[1]] * 120], [{"a": 1}] * 120, "in.csv"]
)
def test_without_pdfium_a_notebook_gets_a_summary(data, folder, monkeypatch):
    monkeypatch.setattr("foliotab.writers.pictures.find_spec", lambda name: None)
    (text,) = ft.Table(data)._repr_mimebundle_().values()
    assert ": 120 rows" in text
    with pytest.raises(ft.FoliotabError, match="pip install pypdfium2"):
        ft.Table(data).write("t.png")


def test_pictures_of_pages(command, folder):
    assert command("in.csv", "-o", "page.png") == (0, "")
    numbered(1).write("one.png")
    assert sorted(path.name for path in folder.glob("*.png")) == [
        "one.png",
        "page-1.png",
        "page-2.png",
        "page-3.png",
    ]


def test_any_object_with_a_write_method_is_a_stream():
    class Response:
        body = b""

        def write(self, data):
            self.body += data

    numbered(99).write(response := Response())
    assert response.body == numbered(99).to_bytes()


def test_threads_set_tables_at_once_and_nothing_is_printed_or_changed(capfd):
    shared = ft.Table(
        ([n, "office ✓ \U0010fffd" * (n % 9)] for n in range(3000)), header=False, hyphenate="en"
    )
    tables = [
        shared,
        ft.Latex(text=r"\begin{tabular}{l}$\frac12$ \odd\end{tabular}"),
        numbered(500, font="serif"),
    ] * 3
    before = dict(os.environ), os.getcwd()  # noqa: PTH109
    with ThreadPoolExecutor(6) as pool:
        together = list(pool.map(lambda table: table.to_bytes(), tables))
    assert together == [table.to_bytes() for table in tables[:3]] * 3
    assert (capfd.readouterr(), (dict(os.environ), os.getcwd())) == (("", ""), before)  # noqa: PTH109
