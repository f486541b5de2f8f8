"""Times whole processes, foliotab and its peer in turn, and prints medians and ratios."""

import argparse
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import inputs

PEERS = Path(__file__).with_name("peers.py")


class Job(NamedTuple):
    name: str
    input: Path
    size: int
    widths: tuple = ()
    landscape: bool = False

    def foliotab(self, output):
        widths = ["--widths", ",".join(f"{width}pt" for width in self.widths)] if self.widths else []
        options = ["--paper", "a4", "--margin", "36pt", "--font-size", str(self.size), *widths]
        return ["-m", "foliotab", self.input, "-o", output, *options, *["--landscape"] * self.landscape]

    def peer(self, tool, output):
        widths = ["--widths", ",".join(map(str, self.widths))] if self.widths else []
        return [
            PEERS,
            tool,
            self.input,
            output,
            "--size",
            str(self.size),
            *widths,
            *["--landscape"] * self.landscape,
        ]


class Cost(NamedTuple):
    seconds: float
    memory: float
    size: float


def measure(arguments, output):
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *arguments], stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"This failed: {' '.join(map(str, process.args))}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / 1024, output.stat().st_size / 2**20)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3)
    runs = parser.parse_args().runs
    inputs.FOLDER.mkdir(parents=True, exist_ok=True)
    output = inputs.FOLDER / "out.pdf"
    print("| Job | foliotab | longtable | Times as fast | Peak memory | File size against longtable |")
    print("|---|---|---|---|---|---|")
    for job in (
        Job("oui.csv", inputs.oui(), 8, (44, 60, 180, 239)),
        Job("flights.csv", inputs.flights(), 6, landscape=True),
    ):
        pairs = [
            (measure(job.foliotab(output), output), measure(job.peer("longtable", output), output))
            for _ in range(runs)
        ]
        ours, peer = (
            Cost(*map(statistics.median, zip(*costs, strict=True))) for costs in zip(*pairs, strict=True)
        )
        print(
            f"| {job.name} | {ours.seconds:.2f} s | {peer.seconds:.2f} s | {peer.seconds / ours.seconds:.1f} "
            f"| {ours.memory:.0f} MB | {ours.size / peer.size:.2f} |"
        )


if __name__ == "__main__":
    main()
