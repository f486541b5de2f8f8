"""Where a document goes, and in what form."""

import os
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import KW_ONLY, asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from foliotab.errors import FoliotabError
from foliotab.model import checks
from foliotab.model.plan import Section
from foliotab.model.style import Style
from foliotab.report import Log, Report
from foliotab.typeset import typeset
from foliotab.writers.output import Target, open_output
from foliotab.writers.pdf.document import PdfWriter
from foliotab.writers.pdf.navigation import Metadata
from foliotab.writers.pictures import pictures, require_renderer

if TYPE_CHECKING:
    from concurrent.futures import Executor

KINDS = ("pdf", "png", "tex")
_PACKAGES = ("foliotab", "xtab", "supertabular", "longtable")


@dataclass(frozen=True)
class Output:
    target: Target
    _: KW_ONLY
    report: Target | None = None
    to: str | None = None
    latex_package: str = "foliotab"
    standalone: bool = False
    tagged: bool = False
    title: str = ""
    author: str = ""
    subject: str = ""
    keywords: str = ""
    jobs: int = 1
    split_by: str | int | None = None
    executor: "Executor | None" = None

    def __post_init__(self) -> None:
        checks.check_fields(
            self,
            to=checks.one_of("kind of output", KINDS),
            latex_package=checks.one_of("package", _PACKAGES),
            standalone=checks.flag,
            tagged=checks.flag,
            jobs=checks.ordinal,
            split_by=lambda key: key if isinstance(key, str) else checks.ordinal(key),
            **dict.fromkeys(("title", "author", "subject", "keywords"), checks.string),
        )

    @property
    def name(self) -> str:
        return os.fspath(self.target) if isinstance(self.target, str | os.PathLike) else ""

    @property
    def kind(self) -> str:
        kind = self.to or Path(self.name).suffix.lower().removeprefix(".") or "pdf"
        if kind not in KINDS:
            raise FoliotabError(
                f"there is no writer for .{kind} files", f"End the name with .{', .'.join(KINDS)}", self.name
            )
        return kind


def write_sections(
    sections: Callable[[], Sequence[Section]], style: Style, output: Output, log: Log
) -> Report:
    """The sections are made once the output is open, so that a bad output is named before a long reading."""
    kind = output.kind
    with reporting(output) as record:
        if kind == "png":
            return record(_write_pictures(sections, style, output, log))
        with open_output(output.target) as write:
            if kind == "pdf":
                return record(_write_pdf(sections(), style, output, write, log))
            from foliotab.writers.latex.document import write_latex

            return record(write_latex(sections(), output.latex_package, output.standalone, write, log))


@contextmanager
def reporting(output: Output) -> Iterator[Callable[[Report], Report]]:
    with ExitStack() as stack:
        write = None if output.report is None else stack.enter_context(open_output(output.report))

        def record(report: Report) -> Report:
            if write:
                _write_json(report, write)
            return report

        yield record


def _write_json(report: Report, write: Callable[[bytes], None]) -> None:
    """Piece by piece, since the parts are many."""
    import json

    data = {key: value for key, value in vars(report).items() if key != "trace"}
    encoder = json.JSONEncoder(indent=1, default=asdict)
    for piece in encoder.iterencode({**data, "parts": tuple(report.parts)}):
        write(piece.encode())
    write(b"\n")


def _write_pdf(
    sections: Sequence[Section], style: Style, output: Output, write: Callable[[bytes], None], log: Log
) -> Report:
    metadata = Metadata(
        title=output.title, author=output.author, subject=output.subject, keywords=output.keywords
    )
    licence_log = log if output.kind == "pdf" else None  # A picture passes no font on.
    writer = PdfWriter(write, output.tagged, parallel=output.jobs > 1, licence_log=licence_log)
    return typeset(sections, style, writer, metadata, log)


def _write_pictures(
    sections: Callable[[], Sequence[Section]], style: Style, output: Output, log: Log
) -> Report:
    """Several pages get numbered names. A stream gets the first page."""
    require_renderer()
    with tempfile.TemporaryFile() as pdf:
        with open_output(pdf) as write:
            report = _write_pdf(sections(), style, output, write, log)
        path, targets = Path(output.name), [output.target]
        if output.name and report.pages > 1:
            digits = len(str(report.pages))
            targets = [path.with_stem(f"{path.stem}-{page:0{digits}}") for page in range(1, report.pages + 1)]
        with closing(pictures(pdf)) as pages:  # type: ignore[type-var]
            for target, picture in zip(targets, pages, strict=False):
                with open_output(target) as write:
                    write(picture)
    return report
