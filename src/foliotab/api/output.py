"""Where a document goes, and in what form."""

import os
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import KW_ONLY, asdict
from pathlib import Path
from typing import TYPE_CHECKING

from foliotab.errors import FoliotabError
from foliotab.model import checks
from foliotab.model.attachments import Attachment
from foliotab.model.page import Page
from foliotab.model.plan import Section
from foliotab.model.style import Style
from foliotab.options import flags
from foliotab.options.declaration import Checked, option, option_class
from foliotab.options.sections import CHECKING, OUTPUT
from foliotab.report import TRACE_LEVELS, Log, Report
from foliotab.typeset import typeset
from foliotab.writers.output import Target, open_output
from foliotab.writers.pdf.document import PdfWriter
from foliotab.writers.pdf.metadata import Metadata
from foliotab.writers.pdf.standards import ARCHIVAL_LEVELS
from foliotab.writers.pictures import pictures, require_renderer

if TYPE_CHECKING:
    from concurrent.futures import Executor

KINDS = ("pdf", "png", "tex")
_PACKAGES = ("foliotab", "xtab", "supertabular", "longtable")


@option_class()
class Output(Checked):
    """Write to a path or a binary stream, and return a Report."""

    target: Target = option(toml=None, key="output")
    """A path or a binary stream. The path's extension picks PDF, PNG or LaTeX."""

    _: KW_ONLY

    page: Page | None = option(
        default=None, check=checks.instance(Page, "a Page, such as Page('letter')"), toml=None
    )
    """A Page, with the paper, margins and running heads."""

    tagged: bool = option(OUTPUT, default=False, check=checks.flag, flag=flags.switch())
    """Write an accessible PDF: PDF/UA-1, with a structure tree."""

    pdfa: bool = option(OUTPUT, default=False, check=checks.flag, flag=flags.switch())
    """Write a PDF for archives: PDF/A-3b, or 3a if it is tagged."""

    pdfa_level: str | None = option(
        OUTPUT,
        default=None,
        check=checks.one_of("level of PDF/A", ARCHIVAL_LEVELS),
        flag=flags.value("LEVEL"),
    )
    """Write PDF/A at this level: `2b`, `2a`, `3b` or `3a`. Those with `a` are tagged."""

    attach: bool = option(OUTPUT, default=False, check=checks.flag, flag=flags.switch())
    """Embed each table's printed data in the PDF as CSV. Such a PDF can be an input again."""

    title: str = option(OUTPUT, default="", check=checks.string, flag=flags.value("TEXT"))
    """The title in the PDF's metadata."""

    author: str = option(OUTPUT, default="", check=checks.string, flag=flags.value("TEXT"))
    """The author in the PDF's metadata."""

    subject: str = option(OUTPUT, default="", check=checks.string, flag=flags.value("TEXT"))
    """The subject in the PDF's metadata."""

    keywords: str = option(OUTPUT, default="", check=checks.string, flag=flags.value("TEXT"))
    """The keywords in the PDF's metadata."""

    split_by: str | int | None = option(
        OUTPUT, default=None, check=checks.name_or_number, flag=flags.value("COLUMN")
    )
    """Write one file for each value of this column. The output is a folder, or a name with `{}`.

    A caption can name the value as `{value}`. File names keep the letters and marks of any script, up to
    100 bytes.
    """

    jobs: int = option(OUTPUT, default=1, check=checks.ordinal, flag=flags.value("N"))
    """The cores to use. By default 1 in Python, and all, up to 8, for the command."""

    executor: "Executor | None" = option(OUTPUT, default=None, toml=None)
    """A `concurrent.futures.Executor` for the files of `split_by`."""

    to: str | None = option(
        OUTPUT, default=None, check=checks.one_of("kind of output", KINDS), flag=flags.value("KIND")
    )
    """`pdf`, `png` or `tex`, where the output's name does not say."""

    latex_package: str = option(
        OUTPUT, default="foliotab", check=checks.one_of("package", _PACKAGES), flag=flags.value("NAME")
    )
    """The package that LaTeX output uses: `foliotab`, `xtab`, `supertabular` or `longtable`."""

    standalone: bool = option(OUTPUT, default=False, check=checks.flag, flag=flags.switch())
    """Make LaTeX output a whole document, not a fragment to input in another."""

    trace: str = option(
        CHECKING,
        default="errors",
        check=checks.one_of("trace level", TRACE_LEVELS),
        flag=flags.value("LEVEL", choices=TRACE_LEVELS),
    )
    """What to trace: `errors` (nothing), `pages` (why each break fell) or `rows` (also each row's height)."""

    report: Target | None = option(CHECKING, default=None, flag=flags.value("FILE.json"), toml="path")
    """A JSON file that gets the pages, parts, row ranges and warnings."""

    strict: bool = option(CHECKING, default=False, check=bool, flag=flags.switch(), toml="flag")
    """A warning is an error."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.attach and self.archival_level.startswith("2"):
            remedy = f"Use --pdfa-level 3{self.archival_level[1]}, or leave out --attach"
            raise FoliotabError("PDF/A-2 cannot hold a CSV file", remedy)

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
        self.check_kind(kind)
        return kind

    def check_kind(self, kind: str) -> None:
        if kind != "pdf" and self.archival_level:
            raise FoliotabError(
                f"a .{kind} file cannot be PDF/A", "Write a PDF, or leave out --pdfa", self.name
            )
        if kind != "pdf" and self.attach:
            raise FoliotabError(
                f"a .{kind} file cannot hold data", "Write a PDF, or leave out --attach", self.name
            )

    @property
    def archival_level(self) -> str:
        """Empty if the output is not to be PDF/A."""
        if self.pdfa_level or not self.pdfa:
            return self.pdfa_level or ""
        return "3a" if self.tagged else "3b"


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

            path = Path(output.name) if output.name else None
            return record(write_latex(sections(), output.latex_package, output.standalone, write, path, log))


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
    attachments: Iterable[Attachment] = ()
    if output.attach:
        from foliotab.api.attaching import attachments_of

        attachments = attachments_of(sections)
    writer = PdfWriter(
        write,
        log if output.kind == "pdf" else Log(),  # A picture passes no font on, and claims nothing.
        tagged=output.tagged or output.archival_level.endswith("a"),
        archival_level=output.archival_level,
        attachments=attachments,
        parallel=output.jobs > 1,
    )
    log.on_long_table = writer.expect_many_pages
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
