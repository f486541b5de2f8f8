"""Writes each case of compare_output.py as NAME.pdf, with its options and report in NAME.json."""

import contextlib
import csv
import dataclasses
import io
import json
import re
import runpy
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from unittest import mock

import output_cases

import foliotab as ft

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples"
SMALL_CASES = 200


def outcome(report):
    return {"warnings": report.warnings, "parts": [dataclasses.asdict(part) for part in report.parts]}


def write_script(script, pdf):
    """The examples keep their reports to themselves, so `write` is watched."""
    reports = []

    def watched(kind):
        write = kind.write
        return mock.patch.object(kind, "write", lambda *given, **named: keep(write(*given, **named)))

    def keep(report):
        reports.append(report)
        return report

    arguments = mock.patch("sys.argv", [str(script), str(pdf)])
    with watched(ft.Table), watched(ft.Document), arguments, contextlib.redirect_stdout(io.StringIO()):
        if script.name == "gallery.py":
            pdf.write_bytes(runpy.run_path(str(script))["themes"]())
        else:
            runpy.run_path(str(script), run_name="__main__")
    return outcome(reports[-1])


def write_command(arguments, pdf):
    command = [sys.executable, "-m", "foliotab", *arguments, "-o", pdf, "--report", "report.json"]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        return {"error": done.stderr.strip()}
    report = json.loads(Path("report.json").read_text())
    return {"warnings": report["warnings"], "parts": report["parts"]}


def write_latex(path, pdf):
    return outcome(ft.Latex(path).write(pdf))


def write_table(rows, source, options, pdf):
    data, options = [output_cases.LABELS, *rows], dict(options)
    if source == "csv":
        with Path("rows.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(data)
        data = "rows.csv"
    page, keywords = ft.Page(**options.pop("page", {})), options.pop("write", {})
    return outcome(ft.Table(data, header=True, **options).write(pdf, page=page, **keywords))


def table_case(name, rows, source, options):
    shown = re.sub(r"\w+=None, |, \w+=None| at 0x\w+", "", repr(options))
    return name, f"{len(rows)} rows from {source}, {shown}", partial(write_table, rows, source, options)


def cases():
    """Each has a name, a description, and a function that writes it to a path."""
    for script in [*sorted(EXAMPLES.glob("*.py")), ROOT / "docs/gallery.py"]:
        yield f"example-{script.stem}", script.name, partial(write_script, script)
    for name, flags in {"ledger.csv": [], "constants.tex": [], "report.toml": ["--spec"]}.items():
        yield f"command-{Path(name).stem}", name, partial(write_command, [*flags, EXAMPLES / name])
    for path in sorted(ROOT.glob("tests/**/positions/*.tex")):
        yield f"latex-{path.stem}", path.name, partial(write_latex, path)
    for number in range(SMALL_CASES):
        yield table_case(f"mix-{number:03d}", *output_cases.small_case(number))
    for name in output_cases.LARGE:
        yield table_case(f"large-{name}", *output_cases.large_case(name))


def record(folder, is_wanted):
    folder = folder.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    count = errors = 0
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        for name, description, write in cases():
            if not is_wanted(name):
                continue
            pdf = folder / f"{name}.pdf"
            pdf.unlink(missing_ok=True)
            try:
                result = write(pdf)
            except Exception as error:  # A crash is a difference like any other.
                result = {"error": f"{type(error).__name__}: {error}"}
            text = json.dumps({"options": description, **result})
            # Messages name their files, and the two versions may be in different clones.
            pdf.with_suffix(".json").write_text(re.sub(re.escape(str(ROOT)) + r"[\w/]*/", "", text))
            count, errors = count + 1, errors + ("error" in result)
    print(f"Recorded {count} cases with {Path(ft.__file__).parent}; {errors} end in an error")
