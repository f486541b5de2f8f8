"""What the ledger costs from each kind of source against CSV, less what the source alone takes."""

import statistics
import subprocess
import sys

import ledgers
from jobs import HERE, OUTPUT, apart, measure

FILES = {
    "json": "rows.json",
    "jsonl": "rows.jsonl",
    "sqlite": "rows.sqlite",
    "pandas": "rows.parquet",
    "polars": "rows.parquet",
    "generator": "rows.pickle",
}


def sources(runs, rows, picked):
    yield f"Source, {rows:,} rows", "Time", "The source alone", "CSV", "The rest against CSV", "Peak memory"

    def command(source, file):
        return [sys.executable, HERE / "source_openers.py", source, apart(ledgers.saved, file, rows)]

    commands = {name: command(name, file) for name, file in FILES.items() if not picked or name in picked}
    samples = {name: [] for name in commands}
    for _ in range(runs if commands else 0):
        csv = measure([*command("csv", "typed.csv"), OUTPUT]).seconds
        for name, arguments in commands.items():
            cost, alone = measure([*arguments, OUTPUT]), float(subprocess.check_output(arguments))
            samples[name].append((cost.seconds, alone, csv, (cost.seconds - alone) / csv, cost.memory))
    for name, figures in samples.items():
        *seconds, ratio, memory = map(statistics.median, zip(*figures, strict=True))
        yield name, *(f"{each:.2f} s" for each in seconds), f"{ratio:.2f} ×", f"{memory:.0f} MB"
