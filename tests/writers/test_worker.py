import subprocess
import sys

import pytest

from foliotab.writers.pdf import objects, worker

from readback import numbered


@pytest.mark.parametrize("executable", [sys.executable, "false", "no-such-program"])
def test_the_bytes_are_the_same_whatever_becomes_of_the_second_process(monkeypatch, executable):
    started, processes = [], []

    def start(command, **options):
        started.append(command)
        processes.append(subprocess.Popen(command, **options))
        return processes[-1]

    monkeypatch.setattr(objects, "_BYTES_PER_TASK", 5000)
    monkeypatch.setattr(sys, "executable", executable)
    monkeypatch.setattr(worker, "Popen", start)
    table = numbered(3000)
    alone = table.to_bytes()
    assert not started
    assert table.to_bytes(jobs=2) == alone
    assert len(started) == 1
    assert all(process.poll() is not None for process in processes)
