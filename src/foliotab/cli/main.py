"""The entry point: runs a job and turns its failures into messages and an exit status."""

import gc
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from typing import Any, NoReturn

from foliotab.api.documents import write_document
from foliotab.api.output import Output
from foliotab.cli.arguments import make_parser
from foliotab.cli.console import ConsoleLog, say
from foliotab.cli.job import make_document, make_page, output_of
from foliotab.cli.spec import OUTPUT_KEYS, read_spec
from foliotab.cli.streams import LossyStream, standard_output
from foliotab.errors import FoliotabError, counted
from foliotab.model import checks
from foliotab.report import TRACE_LEVELS
from foliotab.writers.output import open_output, refuse_clashes

_INTERRUPTED = 130


def main(arguments: Sequence[str]) -> int:
    parser = make_parser()
    given = vars(parser.parse_intermixed_args(arguments))
    try:
        if "print_sty" in given:
            _print_sty()
            return 0
        spec = read_spec(Path(given["spec"])) if "spec" in given else {}
        if not (given.get("input") or spec.get("input") or spec.get("content")):
            parser.error("name a CSV or LaTeX file to set, or see --help")
        options: dict[str, Any] = {"jobs": min(_cores(), 8)} | spec | given
        document, page, output = make_document(spec, given), make_page(options), output_of(spec, given)
        refuse_clashes([output, options.get("report")], [given.get("spec")])
        level = checks.one_of("trace level", TRACE_LEVELS)(options.get("trace", "errors"))
        with closing(ConsoleLog(options.get("strict", False), level)) as log:
            report = write_document(
                document,
                Output(output, **{key: options[key] for key in OUTPUT_KEYS if key in options}),
                page,
                log,
            )
    except FoliotabError as error:
        say(f"foliotab: error: {error}")
        return 1
    except KeyboardInterrupt:
        say("foliotab: interrupted; no partial file is left")
        return _INTERRUPTED
    if failed := sum(bool(file.error) for file in report.files):
        say(f"foliotab: error: {failed} of {counted(len(report.files), 'file')} could not be written")
        return 1
    if sys.stderr.isatty() and isinstance(output, str) and report.pages and not report.files:
        say(f"{output}: {counted(report.pages, 'page')}")
    return 0


def _print_sty() -> None:
    from importlib import resources

    with open_output(standard_output()) as write:
        write(resources.files("foliotab").joinpath("foliotab.sty").read_bytes())


def _cores() -> int:
    """Those that this process may use, which in a container can be fewer than the machine has."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run() -> NoReturn:
    """Settings for the whole process belong here, never in the library."""
    gc.set_threshold(200_000, 20, 20)  # Batches are many small objects without cycles.
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that temporary files are removed.
    sys.stderr = LossyStream(sys.stderr)
    status = main(sys.argv[1:])
    if status:
        sys.stdout = None  # Else Python tries a failed write again on its way out, and exits with 120.
    gc.freeze()  # Spares the search for cycles on the way out.
    sys.exit(status)
