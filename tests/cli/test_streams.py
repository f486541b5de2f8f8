import os
import subprocess
import sys

import pytest

from readback import Pdf

COMMAND = [sys.executable, "-m", "foliotab"]
CLOSED = ["2>&-", "<&- >&-", "<&- >&- 2>&-"]
FULL = pytest.param("2>/dev/full", marks=pytest.mark.skipif(sys.platform != "linux", reason="no /dev/full"))


def redirected(redirection, *command):
    return subprocess.run(["sh", "-c", f'exec "$@" {redirection}', "sh", *command], capture_output=True)


@pytest.fixture(autouse=True)
def buffered_streams(monkeypatch):
    """Only a buffered stream fails a second time when Python exits."""
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)


@pytest.mark.parametrize("redirection", [*CLOSED, FULL, "2</dev/null"])
def test_unusable_streams_that_the_job_does_not_need_change_nothing(redirection, command, folder):
    assert command("in.csv", "-o", "usual.pdf") == (0, "")
    done = redirected(redirection, *COMMAND, "in.csv", "--trace", "rows", "--jobs", "2")
    assert (done.returncode, done.stdout) == (0, b"")
    assert (folder / "in.pdf").read_bytes() == (folder / "usual.pdf").read_bytes()


def test_a_run_goes_on_when_the_reader_of_its_messages_has_left(folder):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, "in.csv", "--trace", "rows"], stderr=writing)
    os.close(writing)
    assert (done.returncode, "R120" in Pdf("in.pdf").text) == (0, True)


def test_messages_do_not_stray_into_a_piped_pdf(command, folder):
    assert command("in.csv") == (0, "")
    done = redirected("2>&-", *COMMAND, "in.csv", "-o", "-", "--trace", "rows")
    assert (done.returncode, done.stdout) == (0, (folder / "in.pdf").read_bytes())


@pytest.mark.parametrize("redirection", ["2>&-", FULL])
@pytest.mark.parametrize(("argument", "status"), [("missing.csv", 1), ("--no-such-option", 2)])
def test_a_failure_keeps_its_status_when_it_cannot_be_told(redirection, argument, status, folder):
    done = redirected(redirection, *COMMAND, argument)
    assert (done.returncode, done.stdout) == (status, b"")


@pytest.mark.parametrize(
    ("redirection", "arguments", "cause"),
    [
        ("<&-", "- -o out.pdf", "standard input is closed"),
        (">&-", "in.csv -o -", "standard output is closed"),
        (">&-", "--print-sty", "standard output is closed"),
        ("1</dev/null", "in.csv -o - --to tex", "the output cannot be written"),
        ("1</dev/null", "--print-sty", "the output cannot be written"),
    ],
)
def test_an_unusable_stream_that_the_job_needs_is_an_error(redirection, arguments, cause, folder):
    done = redirected(redirection, *COMMAND, *arguments.split())
    (message,) = done.stderr.decode().splitlines()
    assert (done.returncode, cause in message) == (1, True)


@pytest.mark.parametrize("redirection", CLOSED)
def test_a_batch_is_written_by_workers_with_streams_closed(redirection, folder):
    (folder / "two.csv").write_text("Key,Value\na,1\nb,2\n")
    done = redirected(redirection, *COMMAND, "two.csv", "--split-by", "Key", "-o", "out/", "--jobs", "2")
    assert done.returncode == 0
    assert [Pdf(f"out/{key}.pdf").text[:13] for key in "ab"] == ["Key Value a 1", "Key Value b 2"]


NOISY_SCRIPT = """
import contextlib, os, sys
import foliotab as ft

def rows():
    for number in range(20_000):
        for descriptor in (1, 2):  # As a library written in C would.
            with contextlib.suppress(OSError):
                os.write(descriptor, b"noise")
        yield [number]

ft.Table(rows(), columns=["n"]).write(sys.argv[1], jobs=2)
with open("lowest-free", "w") as file:
    file.write(str(file.fileno()))
"""


def test_the_library_keeps_its_files_off_closed_descriptors_and_frees_them_afterwards(folder):
    assert redirected("", sys.executable, "-c", NOISY_SCRIPT, "usual.pdf").returncode == 0
    assert redirected(">&- 2>&-", sys.executable, "-c", NOISY_SCRIPT, "closed.pdf").returncode == 0
    assert (folder / "closed.pdf").read_bytes() == (folder / "usual.pdf").read_bytes()
    assert (folder / "lowest-free").read_text() == "1"
