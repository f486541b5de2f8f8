"""Prints the tables of docs/performance.md, and draws its plot."""

import argparse
import compileall
import sys
from importlib.util import find_spec

import inputs
from everyday import everyday
from jobs import Job
from options import options
from sources import sources

PEERS = ["longtable", "xtab", "supertabular", "reportlab", "typst", "plutoprint", "fpdf2", "weasyprint"]


def oui(rows=None):
    path = inputs.first_rows(inputs.oui(), rows) if rows else inputs.oui()
    return Job(f"oui.csv, {rows:,} rows" if rows else "oui.csv", path, 8, (44, 60, 180, 239))


def flights():
    return Job("flights.csv", inputs.flights(), 6, landscape=True)


def unique():
    return Job("No repeats", inputs.unique(100_000))


def speed(runs):
    yield "Job", "foliotab", "Peer", "Times as fast", "Peak memory", "File size against the peer"
    jobs = [(job, "longtable") for job in (flights(), oui(), unique())]
    for job, tool in [*jobs, (oui(100), "reportlab"), (oui(100), "typst")]:
        ours, peer = job.compare(["foliotab", tool], runs if tool == "longtable" else 3 * runs)
        yield (
            job.name,
            f"{ours.seconds:.2f} s",
            f"{tool} {peer.seconds:.2f} s",
            f"{peer.seconds / ours.seconds:.1f}",
            f"{ours.memory:.0f} MB",
            f"{ours.size / peer.size:.2f}",
        )


def peers(runs):
    job, tools = oui(3000), ["foliotab", *PEERS]
    yield job.name, "Time", "Against foliotab", "Peak memory"
    costs = job.compare(tools, runs)
    for tool, cost in zip(tools, costs, strict=True):
        yield tool, f"{cost.seconds:.2f} s", f"{cost.seconds / costs[0].seconds:.1f}", f"{cost.memory:.0f} MB"
    plot(job.name, {tool: cost.seconds for tool, cost in zip(tools, costs, strict=True)})


def growth(runs):
    yield "Ten times the rows", "Source", "Time", "Memory", "Peak memory"
    for job, large in (
        (flights(), inputs.tenfold(inputs.flights())),
        (oui(), inputs.tenfold(inputs.oui())),
        (unique(), inputs.unique(1_000_000)),
    ):
        for source, tool in {"file": "foliotab", "pipe": "pipe", "generator": "generator"}.items():
            (once,), tenfold = job.compare([tool], runs), job._replace(input=large).run(tool)
            ratios = tenfold.seconds / once.seconds, tenfold.memory / once.memory
            yield job.name, source, f"{ratios[0]:.1f} ×", f"{ratios[1]:.2f} ×", f"{tenfold.memory:.0f} MB"


def features(runs):
    yield "Job", "Against", "Time", "File size"
    for job, tool, base in (
        (flights(), "foliotab --group-by month --total distance", "foliotab"),
        (flights(), "foliotab --jobs 1", "foliotab"),
        (oui(), "foliotab --tagged", "foliotab"),
        (oui(), "flowable", "reportlab"),
    ):
        cost, plain = job.compare(
            [tool, base], 1 if base == "reportlab" else runs
        )  # It takes a minute or more.
        name = f"{job.name}, `{tool.removeprefix('foliotab ')}`"
        yield name, base, f"{cost.seconds / plain.seconds:.2f} ×", f"{cost.size / plain.size:.2f} ×"


def plot(title, seconds):
    from matplotlib.figure import Figure

    tools = sorted(seconds, key=seconds.get, reverse=True)
    figure = Figure((6.4, 3.2), layout="constrained")
    axes = figure.subplots()
    colors = ["#12458c" if tool == "foliotab" else "#b8bec6" for tool in tools]
    axes.bar_label(axes.barh(tools, [seconds[tool] for tool in tools], color=colors), fmt="%.2f s", padding=3)
    axes.set(title=f"{title}, whole process", xticks=[], frame_on=False)
    axes.tick_params(length=0)
    figure.savefig(inputs.FOLDER / "speed.png", dpi=110, metadata={"Software": None})


def print_table(heads, rows):
    print("| " + " | ".join(heads) + " |\n" + "|---" * len(heads) + "|", flush=True)
    count = 0
    for row in rows:
        print("| " + " | ".join(row) + " |", flush=True)
        count += 1
    print()
    return count


LEDGER_TABLES = (everyday, options, sources)
# A child inherits this process's peak memory, so the plot comes last.
TABLES = {table.__name__: table for table in (speed, *LEDGER_TABLES, growth, features, peers)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--only", choices=TABLES, nargs="+", default=list(TABLES))
    ledger = parser.add_argument_group("for everyday, options and sources")
    ledger.add_argument("--rows", type=int, default=100_000)
    ledger.add_argument("--pick", nargs="+", metavar="JOB", help="such as ledger, theme, theme=grid or json")
    arguments = parser.parse_args()
    inputs.FOLDER.mkdir(parents=True, exist_ok=True)
    compileall.compile_dir(find_spec("foliotab").submodule_search_locations[0], quiet=1)  # As pip does.
    printed = 0
    for table in map(TABLES.get, arguments.only):
        if table in LEDGER_TABLES:
            rows = table(arguments.runs, arguments.rows, arguments.pick)
        elif arguments.pick:
            continue
        else:
            rows = table(arguments.runs)
        printed += print_table(next(rows), rows)
    if not printed:
        sys.exit("--pick names no job of these tables.")
