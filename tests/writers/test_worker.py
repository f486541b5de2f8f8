import subprocess
import sys
from concurrent.futures import Future, ThreadPoolExecutor

import pytest

import foliotab as ft
from foliotab.model import batch
from foliotab.writers.pdf import objects, tasks, worker


class Awaited(ThreadPoolExecutor):
    def submit(self, function, *arguments):
        future = super().submit(function, *arguments)
        if function is worker._wait_for_greeting:
            future.result()
        return future


@pytest.fixture
def processes(monkeypatch):
    """Those that were started. A short table makes many tasks, and the first waits for the process."""
    started = []

    def start(*arguments, **options):
        started.append(subprocess.Popen(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(batch, "BATCH_ROWS", 700)
    monkeypatch.setattr(objects, "_BYTES_PER_TASK", 20_000)
    monkeypatch.setattr(worker, "Popen", start)
    monkeypatch.setattr(worker, "ThreadPoolExecutor", Awaited)
    return started


def count_results(monkeypatch, then=lambda received: None):
    received, receive = [], tasks.receive_results

    def counted(pipe):
        received.append(receive(pipe))
        then(received)
        return received[-1]

    monkeypatch.setattr(tasks, "receive_results", counted)
    return received


def ledger(**options):
    rows = [[n // 90, f"Zoë {n} AV" * (1 + n % 4), f"{(n * 37 % 900 - 400) / 4}"] for n in range(3000)]
    return ft.Table([["key", "name", "sum"], *rows], negative_color="red", **options)


@pytest.mark.parametrize(
    ("options", "tagged"),
    [({}, False), ({"group_by": "key", "total": "sum"}, True), ({"widths": ["auto", "60pt", "auto"]}, False)],
)
def test_a_second_process_gives_the_same_bytes(monkeypatch, processes, options, tagged):
    received, table = count_results(monkeypatch), ledger(**options)
    alone = table.to_bytes(tagged=tagged)
    assert not processes
    assert table.to_bytes(tagged=tagged, jobs=2) == alone
    assert len(received) > 5
    assert [process.poll() is None for process in processes] == [False]


def test_the_work_is_done_here_if_the_process_dies(monkeypatch, processes):
    received = count_results(monkeypatch, lambda received: len(received) == 3 and processes[0].kill())
    assert ledger().to_bytes(jobs=2) == ledger().to_bytes()
    assert len(received) == 3


@pytest.mark.parametrize("executable", ["false", "no-such-program"])
def test_the_work_is_done_here_if_the_process_cannot_start(monkeypatch, processes, executable):
    monkeypatch.setattr(sys, "executable", executable)
    assert ledger().to_bytes(jobs=2) == ledger().to_bytes()


def test_the_process_takes_over_once_it_has_started(monkeypatch, processes):
    answers = iter([False] * 3)
    monkeypatch.setattr(Future, "done", lambda self: next(answers, True))
    received = count_results(monkeypatch)
    assert ledger().to_bytes(jobs=2) == ledger().to_bytes()
    assert len(received) > 2


def test_the_process_imports_nothing_from_the_working_folder(monkeypatch, processes, tmp_path):
    (tmp_path / "numpy.py").write_text("open('imported', 'w')")
    expected, received = ledger().to_bytes(), count_results(monkeypatch)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", ["", *sys.path])
    assert ledger().to_bytes(jobs=2) == expected
    assert received
    assert not (tmp_path / "imported").exists()
