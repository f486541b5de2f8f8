"""Runs one job as a whole process, with foliotab or a peer, and says what it cost."""

import os
import shlex
import statistics
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

import inputs

HERE = Path(__file__).parent
OUTPUT = inputs.FOLDER / "out.pdf"


class Cost(NamedTuple):
    seconds: float
    memory: float  # In MB, as is the size.
    size: float


class Job(NamedTuple):
    name: str
    input: Path
    size: int = 8
    widths: tuple = ()
    landscape: bool = False

    def run(self, tool):
        """`tool` is a peer, "pipe", or "foliotab" with further options."""
        name, *options = tool.split()
        if name == "foliotab":
            return measure(self._foliotab(self.input) + options)
        if name == "pipe":
            with subprocess.Popen(["cat", self.input], stdout=subprocess.PIPE) as cat:
                return measure(self._foliotab("-"), cat.stdout)
        peer = [sys.executable, HERE / "peers.py", name]
        return measure([*peer, self.input, OUTPUT, "--size", str(self.size), *self._shape("")])

    def compare(self, tools, runs):
        """The tools take turns, so that a busy moment hits them alike."""
        rounds = [[self.run(tool) for tool in tools] for _ in range(runs)]
        return [
            Cost(*map(statistics.median, zip(*costs, strict=True))) for costs in zip(*rounds, strict=True)
        ]

    def _foliotab(self, source):
        page = ["--paper", "a4", "--margin", "36pt", "--font-size", str(self.size)]
        return [sys.executable, "-m", "foliotab", source, "-o", OUTPUT, *page, *self._shape("pt")]

    def _shape(self, unit):
        widths = ["--widths", ",".join(f"{width}{unit}" for width in self.widths)] if self.widths else []
        return [*widths, *["--landscape"] * self.landscape]


def measure(command, stdin=None):
    OUTPUT.write_bytes(b"")  # So that the job before leaves nothing to be taken for this one's.
    start = time.perf_counter()
    process = subprocess.Popen(command, stdin=stdin, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"This failed: {shlex.join(map(str, command))}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / 1024, OUTPUT.stat().st_size / 2**20)


def apart(function, *arguments):
    """Calls it in another process, since each later job would inherit this one's peak memory."""
    with ProcessPoolExecutor(1) as executor:
        return executor.submit(function, *arguments).result()
