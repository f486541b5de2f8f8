"""Times foliotab.sty beside xtab on one long table, in pdflatex's default memory.

sty.py [ROWS] [ROUNDS]
"""

import re
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
from importlib import resources
from pathlib import Path


def document(package, count, rule):
    rows = "".join(
        f"R{n} & north & {n % 97} & {n * 7 % 1000}.50 & open & yes \\\\{rule}\n" for n in range(count)
    )
    return (
        rf"\documentclass{{article}}\usepackage{{{package}}}\begin{{document}}"
        # Unless it knows of a later last page, xtab stops breaking at the 1000th and runs out of memory.
        r"\expandafter\def\csname PWST@i\endcsname{99999}"
        r"\tablehead{Code & Area & Count & Price & State & Paid \\ \hline}"
        r"\tabletail{\multicolumn{6}{r}{Continued} \\}"
        rf"\begin{{xtabular}}{{llrrll}}{rows}\end{{xtabular}}\end{{document}}"
    )


def cpu_seconds(folder, name):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", name]
    subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def compare(folder, count, rule, rounds):
    """The median ratios of the first run, without an .aux file, and of the second."""
    for package in ("xtab", "foliotab"):
        (folder / f"with-{package}.tex").write_text(document(package, count, rule))
    first, second = [], []
    for _ in range(rounds):
        for aux in folder.glob("*.aux"):
            aux.unlink()
        for ratios in (first, second):
            ratios.append(cpu_seconds(folder, "with-foliotab") / cpu_seconds(folder, "with-xtab"))
    log = (folder / "with-foliotab.log").read_text(errors="replace")
    if "foliotab Warning" in log:
        sys.exit("The second run has a warning.")
    used, available = re.search(r"(\d+) words of memory out of (\d+)", log).groups()
    return statistics.median(first), statistics.median(second), int(used) / int(available)


def main(count=100_000, rounds=3):
    print(f"| {count:,} rows | First run | Second run | TeX's memory used |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(resources.files("foliotab") / "foliotab.sty", folder)
        for label, rule in (("No rules", ""), (r"`\hline` after each", r"\hline")):
            first, second, memory = compare(Path(folder), count, rule, rounds)
            print(f"| {label} | {first:.2f} | {second:.2f} | {memory:.0%} |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
