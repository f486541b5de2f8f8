"""Tables and documents, as users make and write them."""

import io
import json
import os
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import KW_ONLY, asdict, dataclass, field
from pathlib import Path

from foliotab.errors import FoliotabError, counted, located
from foliotab.model import checks
from foliotab.model.content import Text
from foliotab.model.lengths import PT, Length, font_size
from foliotab.model.page import Page
from foliotab.model.plan import Item, Section, TablePlan
from foliotab.model.prose import Heading, ListOfTables, PageBreak, Paragraph
from foliotab.model.style import Style
from foliotab.model.tex import Type
from foliotab.readers.dispatch import is_one_shot
from foliotab.readers.source import Source
from foliotab.report import TRACE_LEVELS, Log, Report
from foliotab.table.captions import CaptionCounter
from foliotab.table.options import TableOptions
from foliotab.table.planning import plan_table, read_rows
from foliotab.typeset import typeset
from foliotab.writers.output import Target, open_output, refuse_clashes

_PROSE_SIZE = 10 * PT
_KINDS = ("pdf", "tex")


@dataclass(frozen=True)
class Output:
    """Where a document goes, and in what form."""

    target: Target
    _: KW_ONLY
    report: Target | None = None
    to: str | None = None
    latex_package: str = "foliotab"
    standalone: bool = False

    def __post_init__(self) -> None:
        packages = ("foliotab", "xtab", "supertabular", "longtable")
        to, package = checks.one_of("kind of output", _KINDS), checks.one_of("package", packages)
        checks.check_fields(self, to=to, latex_package=package, standalone=checks.flag)

    @property
    def kind(self) -> str:
        name = os.fspath(self.target) if isinstance(self.target, str | os.PathLike) else ""
        kind = self.to or Path(name).suffix.lower().removeprefix(".") or "pdf"
        if kind not in _KINDS:
            raise FoliotabError(
                f"there is no writer for .{kind} files", f"End the name with .{' or .'.join(_KINDS)}", name
            )
        return kind


class _Writable:
    def write(
        self,
        output: Target,
        *,
        page: Page | None = None,
        strict: bool = False,
        trace: str = "errors",
        report: Target | None = None,
        to: str | None = None,
        latex_package: str = "foliotab",
        standalone: bool = False,
    ) -> Report:
        """Write to a path or a binary stream. The path's extension, or `to`, picks a PDF or LaTeX source."""
        if not isinstance(page, Page | None):
            with located("page"):
                raise checks.expected("a Page, such as Page('letter')", page)
        log = Log(strict, checks.one_of("trace level", TRACE_LEVELS)(trace))
        where = Output(output, report=report, to=to, latex_package=latex_package, standalone=standalone)
        return write_document(self._document(), where, page or Page(), log)

    def _document(self) -> "Document":
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class Table(TableOptions, _Writable):
    """A table of any length. `data` is a file, a DataFrame, a cursor, a dict of columns or any rows."""

    # Rows that can be read only once are kept, so that the table can be written again.
    _kept: list[Source] = field(default_factory=list, init=False, repr=False)

    def _rows(self) -> Source:
        if not is_one_shot(self.data):
            return read_rows(self)
        if not self._kept:
            self._kept.append(read_rows(self))
        return self._kept[0]

    def _document(self) -> "Document":
        return Document([self], font=self.font)


@dataclass(frozen=True, eq=False)
class Latex(_Writable):
    """The tables of the LaTeX file at `path`, or of `text`. `font` and `font_size` override the source."""

    path: str | os.PathLike[str] | None = None
    _: KW_ONLY
    text: str | None = field(default=None, repr=False)
    font: str | None = None
    font_size: Length | None = None

    def __post_init__(self) -> None:
        checks.check_fields(
            self,
            path=checks.name_or_path,
            text=checks.string,
            font=checks.name_or_path,
            font_size=checks.keeping(font_size),
        )
        if (self.path is None) == (self.text is None):
            raise FoliotabError("LaTeX source comes from a path or from a text", "Give one of the two")

    def _document(self) -> "Document":
        return Document([self], font=self.font)

    def _sections(
        self, page: Page, font: str | None, log: Log, outputs: Sequence[Target | None]
    ) -> list[Section]:
        from foliotab.measure.ruler import TextRuler
        from foliotab.readers.latex.document import read_document
        from foliotab.readers.latex.files import read_source
        from foliotab.readers.latex.state import Overrides
        from foliotab.text import latin_modern

        path = None if self.path is None else Path(self.path)
        name, source = (str(path), read_source(path)) if path else ("LaTeX source", self.text or "")
        overrides = Overrides(page, self.font or font, font_size(self.font_size) if self.font_size else None)
        found = read_document(source, name, path.parent if path else None, overrides, TextRuler())
        refuse_clashes(outputs, found.files)
        stand_in = "the default serif font, since Latin Modern is not installed"
        used = overrides.font or ("Latin Modern" if latin_modern.is_installed() else stand_in)
        log.remark(f"{name}: found {counted(len(found.sections), 'table')}, set in {used}")
        for warning in found.warnings.values():
            log.warn(*warning)
        return found.sections


@dataclass(frozen=True, eq=False)
class Document(_Writable):
    """Tables with headings and paragraphs between. `font` is for all of them, `font_size` for prose."""

    content: Sequence[Table | Latex | Heading | Paragraph | ListOfTables | PageBreak | str | Text]
    _: KW_ONLY
    font: str | None = None
    font_size: Length | None = None

    def __post_init__(self) -> None:
        checks.check_fields(
            self, content=_check_content, font=checks.name_or_path, font_size=checks.keeping(font_size)
        )

    def _document(self) -> "Document":
        return self

    def _style(self) -> Style:
        only_latex = not any(isinstance(item, Table) for item in self.content) and any(
            isinstance(item, Latex) for item in self.content
        )
        font = self.font or (Type().font if only_latex else Style().font)
        return Style(font, font_size(self.font_size) if self.font_size else _PROSE_SIZE)

    def _sections(self, page: Page, log: Log, outputs: Sequence[Target | None]) -> list[Section]:
        captions = CaptionCounter()
        sections: list[Section] = []
        items: list[Item] = []
        count = 0
        for item in self.content:
            if isinstance(item, Table):
                count += 1
                rows = item._rows()
                items.append(plan_table(item, rows, captions, rows.name or f"table {count}", self.font, log))
            elif isinstance(item, Latex):
                # What stands before the source shares the page of its first table.
                first, *rest = item._sections(page, self.font, log, outputs)
                if any(isinstance(each, TablePlan) for each in items):
                    sections, items = [*sections, Section(page, tuple(items))], []
                sections += [Section(first.page, (*items, *first.items)), *rest]
                items = []
            else:
                items.append(Paragraph(item) if isinstance(item, str | Text) else item)
        return [*sections, Section(page, tuple(items))] if items else sections


def write_document(document: Document, output: Output, page: Page, log: Log) -> Report:
    inputs = [item.data for item in document.content if isinstance(item, Table)]
    inputs += [item.path for item in document.content if isinstance(item, Latex)]
    targets = [output.target, output.report]
    refuse_clashes(
        targets, [*inputs, *(getattr(data, "name", None) for data in inputs if isinstance(data, io.IOBase))]
    )
    kind = output.kind
    with ExitStack() as outputs:
        write_report = None if output.report is None else outputs.enter_context(open_output(output.report))
        write = outputs.enter_context(open_output(output.target))
        sections = document._sections(page, log, targets)
        if kind == "tex":
            from foliotab.writers.latex.document import write_latex

            report = write_latex(sections, output.latex_package, output.standalone, write, log)
        else:
            report = typeset(sections, document._style(), write, log)
        if write_report:
            data = {
                "pages": report.pages,
                "parts": list(map(asdict, report.parts)),
                "warnings": report.warnings,
            }
            write_report(json.dumps(data, indent=1).encode() + b"\n")
    return report


def _check_content(content: object) -> tuple[object, ...]:
    kinds = (Table, Latex, Heading, Paragraph, ListOfTables, PageBreak, str, Text)
    if not isinstance(content, list | tuple) or all(isinstance(item, PageBreak) for item in content):
        raise checks.expected("a list with at least one table, heading or paragraph", content)
    for item in content:
        if not isinstance(item, kinds):
            raise checks.expected("a Table, Latex, Heading, Paragraph, ListOfTables or PageBreak", item)
    return tuple(content)
