import random
import subprocess
import sys

import pytest

import foliotab as ft
from foliotab import worker
from foliotab.model import batch
from foliotab.readers import unquoted
from foliotab.readers.dispatch import read
from foliotab.readers.source import Hints
from foliotab.writers.pdf import objects

from readback import numbered

ROWS_IN_BATCH = 16


@pytest.fixture
def started(monkeypatch):
    processes = []

    def start(command, **options):
        processes.append(None)
        processes[-1] = subprocess.Popen(command, **options)
        return processes[-1]

    monkeypatch.setattr(worker, "Popen", start)
    return processes


@pytest.fixture
def small_batches(monkeypatch):
    monkeypatch.setattr(batch, "BATCH_CELLS", ROWS_IN_BATCH)


def lines(count):
    return ["A,B,C\n", *(f"{n // 50},{'xyé'[n % 3]},{n % 5 + n // 300}\n" for n in range(count))]


def batches(path, parallel):
    try:
        return [
            (each.start, list(map(list, each.columns))) for each in read(path, Hints(parallel=parallel)).rows
        ]
    except ft.FoliotabError as error:
        return str(error)


@pytest.mark.parametrize("executable", [sys.executable, "false", "no-such-program"])
def test_the_bytes_are_the_same_whatever_becomes_of_the_second_process(monkeypatch, started, executable):
    monkeypatch.setattr(objects, "_BYTES_PER_TASK", 5000)
    monkeypatch.setattr(sys, "executable", executable)
    table = numbered(3000)
    alone = table.to_bytes()
    assert not started
    assert table.to_bytes(jobs=2) == alone
    assert len(started) == 1


def test_a_second_process_reads_most_of_a_long_file_and_then_ends(
    monkeypatch, small_batches, started, tmp_path
):
    (tmp_path / "t.csv").write_text("".join(lines(4000)), "utf-8")
    table = ft.Table(tmp_path / "t.csv")
    alone, split_here, split = table.to_bytes(), [], unquoted.split
    assert not started
    monkeypatch.setattr(unquoted, "split", lambda *given: split_here.append(1) or split(*given))
    assert table.to_bytes(jobs=2) == alone
    assert len(split_here) < 4000 / ROWS_IN_BATCH / 2
    assert [process.poll() is None for process in started] == [False]


@pytest.mark.parametrize(
    "odd", ['"a\nb",1,2\n', ",,\n", "\n", "1\n", "1,2,3,4\n", '"open\n', "1,2,3\r", "1,2,3"]
)
def test_an_odd_line_anywhere_reads_alike_in_two_processes(small_batches, started, tmp_path, odd):
    numbers = random.Random(odd)
    for _ in range(6):
        text = lines(numbers.randrange(900, 1500))
        text.insert(numbers.choice([len(text), *numbers.sample(range(600, len(text)), 4)]), odd)
        (tmp_path / "t.csv").write_bytes("".join(text).encode())
        assert batches(tmp_path / "t.csv", parallel=True) == batches(tmp_path / "t.csv", parallel=False)
    assert len(started) == 6
    assert all(process.poll() is not None for process in started)


def test_values_that_stop_repeating_are_read_alike_in_two_processes(monkeypatch, started, tmp_path):
    monkeypatch.setattr(batch, "BATCH_CELLS", 3 * 400)
    text = [*lines(14_000), *(f"a{n},b{n},{n % 2}\n" for n in range(14_000))]
    (tmp_path / "t.csv").write_text("".join(text), "utf-8")
    assert batches(tmp_path / "t.csv", parallel=True) == batches(tmp_path / "t.csv", parallel=False)
    assert len(started) == 1
