"""Runs a job, and turns its failures into messages and an exit status."""

import os
import sys
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from foliotab.api.documents import write_document
from foliotab.api.output import Output
from foliotab.cli.arguments import make_parser
from foliotab.cli.console import ConsoleLog, say
from foliotab.cli.job import make_document, make_page, output_of
from foliotab.cli.keys import Options, keywords_for
from foliotab.cli.streams import standard_output
from foliotab.errors import FoliotabError, counted
from foliotab.writers.output import open_output, refuse_clashes


def run_command(arguments: Sequence[str]) -> int:
    parser = make_parser()
    given = vars(parser.parse_intermixed_args(arguments))
    try:
        if "print_sty" in given:
            _print_sty()
            return 0
        spec: Options = {}
        if "spec" in given:
            from foliotab.cli.spec import read_spec

            spec = read_spec(Path(given["spec"]))
        if not (given.get("input") or spec.get("input") or spec.get("content")):
            parser.error("name a CSV or LaTeX file to set, or see --help")
        options: Options = {"jobs": min(_cores(), 8)} | spec | given
        document, page, target = make_document(spec, given), make_page(options), output_of(spec, given)
        refuse_clashes([target, options.get("report")], [given.get("spec")])
        output = Output(target, page=page, **keywords_for(Output, options))
        with closing(ConsoleLog(output.strict, output.trace)) as log:
            report = write_document(document, output, log)
    except FoliotabError as error:
        say(f"foliotab: error: {error}")
        return 1
    if failed := sum(bool(file.error) for file in report.files):
        say(f"foliotab: error: {failed} of {counted(len(report.files), 'file')} could not be written")
        return 1
    if sys.stderr.isatty() and output.name and report.pages and not report.files:
        say(f"{output.name}: {counted(report.pages, 'page')}")
    return 0


def _print_sty() -> None:
    from importlib import resources

    with open_output(standard_output()) as write:
        write(resources.files("foliotab").joinpath("foliotab.sty").read_bytes())


def _cores() -> int:
    """Those that this process may use, which in a container can be fewer than the machine has."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
