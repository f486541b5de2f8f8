"""Tables and documents, as users make and write them."""

import io
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, field, replace
from functools import partial
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

from foliotab.api.descriptors import reserving_standard_descriptors
from foliotab.api.feed import Feed
from foliotab.api.filling import filled_output, filled_table, first_row
from foliotab.api.output import Output, write_sections
from foliotab.api.preview import PREVIEW_ROWS, known_size, preview
from foliotab.errors import FoliotabError, counted, located, missing_extra
from foliotab.model import checks
from foliotab.model.content import Text, plain_text
from foliotab.model.lengths import PT, Length, font_size
from foliotab.model.page import Page, overridden
from foliotab.model.pictures import Image
from foliotab.model.plan import Item, Section, TablePlan
from foliotab.model.prose import Heading, ListOfTables, PageBreak, Paragraph, Spacer
from foliotab.model.style import Style
from foliotab.options import flags
from foliotab.options.declaration import Checked, changed, option, option_class, options_of
from foliotab.readers.dispatch import is_one_shot
from foliotab.readers.source import Source
from foliotab.report import Log, Report
from foliotab.table.captions import CaptionCounter
from foliotab.table.fields import Fields
from foliotab.table.groups.sorting import sorted_source
from foliotab.table.options import TableOptions
from foliotab.table.planning import plan_table, tell_assumptions
from foliotab.table.proposals import title_of
from foliotab.writers.output import Target, refuse_clashes

if TYPE_CHECKING:
    from concurrent.futures import Executor

_PROSE_SIZE = 10 * PT
_MOST_LINES_OVER_A_TABLE = 14  # More are prose, which need not stay with the first row.


class _Writable:
    # `make reference` writes the keywords and the docstring of this method from the declarations in Output.
    def write(
        self,
        output: Target,
        *,
        page: Page | None = None,
        tagged: bool = False,
        pdfa: bool = False,
        pdfa_level: str | None = None,
        attach: bool = False,
        title: str = "",
        author: str = "",
        subject: str = "",
        keywords: str = "",
        split_by: str | int | None = None,
        jobs: int = 1,
        executor: "Executor | None" = None,
        to: str | None = None,
        latex_package: str = "foliotab",
        standalone: bool = False,
        trace: str = "errors",
        report: Target | None = None,
        strict: bool = False,
    ) -> Report:
        """Write to a path or a binary stream, and return a Report.

        Args:
            output: A path or a binary stream. The path's extension picks PDF, PNG or LaTeX.
            page: A Page, with the paper, margins and running heads.
            tagged: Write an accessible PDF: PDF/UA-1, with a structure tree.
            pdfa: Write a PDF for archives: PDF/A-3b, or 3a if it is tagged.
            pdfa_level: Write PDF/A at this level: `2b`, `2a`, `3b` or `3a`. Those with `a` are tagged.
            attach: Embed each table's printed data in the PDF as CSV. Such a PDF can be an input again.
            title: The title in the PDF's metadata.
            author: The author in the PDF's metadata.
            subject: The subject in the PDF's metadata.
            keywords: The keywords in the PDF's metadata.
            split_by: Write one file for each value of this column. The output is a folder, or a name with
                `{}`. A caption can name the value as `{value}`. File names keep the letters and marks of
                any script, up to 100 bytes.
            jobs: The cores to use. By default 1 in Python, and all, up to 8, for the command.
            executor: A `concurrent.futures.Executor` for the files of `split_by`.
            to: `pdf`, `png` or `tex`, where the output's name does not say.
            latex_package: The package that LaTeX output uses: `foliotab`, `xtab`, `supertabular` or
                `longtable`. Default: `foliotab`.
            standalone: Make LaTeX output a whole document, not a fragment to input in another.
            trace: What to trace: `errors` (nothing), `pages` (why each break fell) or `rows` (also each
                row's height). Default: `errors`.
            report: A JSON file that gets the pages, parts, row ranges and warnings.
            strict: A warning is an error.
        """
        given = locals()
        where = Output(output, **{each.keyword: given[each.key] for each in options_of(Output)[1:]})
        return write_document(self._document(), where, Log(where.strict, where.trace))

    def to_bytes(self, **options: Any) -> bytes:
        """What `write` would write, with the same keywords."""
        stream = io.BytesIO()
        self.write(stream, **options)
        return stream.getvalue()

    def _document(self) -> "Document":
        raise NotImplementedError


@option_class(eq=False)
class Table(TableOptions, _Writable):
    """A table of any length.

    A length is a number of points, or a string with a unit such as `20mm`. A list may be one string with
    commas. A column goes by name or by number. Rows, columns and parts count from 1.
    """

    _feed: Feed = field(init=False, repr=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "_feed", Feed(self))

    def flowable(self, *, after: Any = None) -> Any:
        """The table as a flowable for ReportLab's platypus.

        Args:
            after: The flowable of the table before it, from whose caption's number this one counts on.
        """
        from importlib.util import find_spec

        if find_spec("reportlab") is None:
            raise missing_extra("a flowable", "reportlab")
        from foliotab.writers.reportlab import TableFlowable

        if after is not None and not isinstance(after, TableFlowable):
            raise checks.expected("the flowable of another table", after)
        start = 0 if after is None else after.caption_count
        flowable = TableFlowable(partial(self._plan_alone, start))
        flowable.caption_count = CaptionCounter(start).count_after(self)
        return flowable

    def _plan_alone(self, captions_before: int, log: Log) -> TablePlan:
        source, table = self._feed.source(), filled_table(self, Fields({}, self.locale, log))
        if table.heading:  # A flowable has no prose, so it becomes the title.
            source = replace(
                source, title=table.heading, preamble=tuple(filter(None, [source.title, *source.preamble]))
            )
        return plan_table(table, source, CaptionCounter(captions_before), source.name or "table 1", None, log)

    def _repr_mimebundle_(self, **_: object) -> dict[str, object]:
        def render(source: Source) -> bytes:
            rows = {number: row for number, row in (self.rows or {}).items() if number <= PREVIEW_ROWS}
            cells = {place: cell for place, cell in (self.cells or {}).items() if place[0] <= PREVIEW_ROWS}
            start = replace(self, data=source, rows=rows, cells=cells, break_after=None, keep_with_next=None)
            return start.to_bytes(to="png", page=Page(running_foot=""))

        source = self._feed.opening()
        first = self.data[0] if isinstance(self.data, list | tuple) and self.data else None
        size = known_size(self.data, source.labelled and type(first) in (list, tuple))
        return preview(source, size, not is_one_shot(self.data), render)

    def _sections(
        self, page: Page, captions: CaptionCounter, numbers: Iterator[int], font: str | None, log: Log
    ) -> Iterator[Section]:
        """One for each sheet, on a page of its own."""
        for place, source in enumerate(self._feed.sources()):
            items: list[Item] = [PageBreak()] if place else [Heading(self.heading)] if self.heading else []
            if len(source.preamble) + plain_text(source.title).count("\n") > _MOST_LINES_OVER_A_TABLE:
                items.append(Paragraph(title_of(source)))
                source = replace(source, title="", preamble=())
            number = next(numbers)
            items.append(plan_table(self, source, captions, source.name or f"table {number}", font, log))
            yield Section(overridden(source.page, page), tuple(items))

    def _document(self) -> "Document":
        return Document([self], font=self.font)


@option_class(kw_only=True, eq=False)
class LatexProject(Checked):
    """What the command takes for LaTeX source alone."""

    root: str | os.PathLike[str] | None = option(
        default=None, check=checks.name_or_path, flag=flags.value("FOLDER"), toml="path", key="latex_root"
    )
    """The folder of a LaTeX project, if the source needs files above its own. Nothing outside it is read."""


@option_class(eq=False)
class Latex(LatexProject, _Writable):
    """The tables of a LaTeX file or text."""

    path: str | os.PathLike[str] | None = option(default=None, check=checks.name_or_path)
    """The file with the source."""

    _: KW_ONLY

    text: str | None = option(default=None, check=checks.string, repr=False)
    """The source itself, in place of a path."""

    font: str | None = option(default=None, check=checks.name_or_path)
    """A font in place of the source's: `sans`, `serif`, an installed family or a file."""

    font_size: Length | None = option(default=None, check=checks.keeping(font_size))
    """A size in place of the source's, in points."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if (self.path is None) == (self.text is None):
            raise FoliotabError("LaTeX source comes from a path or from a text", "Give one of the two")
        if self.root is not None and not (
            self.path and Path(self.path).parent.resolve().is_relative_to(Path(self.root).resolve())
        ):
            cause = f"the source is not a file in or below {os.fspath(self.root)!r}"
            raise FoliotabError(cause, "Name a folder that holds it, or leave the root out", "root")

    def _document(self) -> "Document":
        return Document([self], font=self.font)

    def _sections(
        self, page: Page, font: str | None, log: Log, outputs: Sequence[Target | None]
    ) -> list[Section]:
        from foliotab.measure.ruler import TextRuler
        from foliotab.readers.latex.document import read_document
        from foliotab.readers.latex.tex.files import read_source
        from foliotab.readers.latex.tex.state import Overrides
        from foliotab.text.fonts import latin_modern

        path = None if self.path is None else Path(self.path)
        name, source = (str(path), read_source(path)) if path else ("LaTeX source", self.text or "")
        size = font_size(self.font_size) if self.font_size else None
        overrides = Overrides(page, self.font or font, size, None if self.root is None else Path(self.root))
        found = read_document(source, name, path, overrides, TextRuler())
        refuse_clashes(outputs, found.files)
        stand_in = "the default serif font, since Latin Modern is not installed"
        used = overrides.font or ("Latin Modern" if latin_modern.is_installed() else stand_in)
        log.remark(f"{name}: found {counted(len(found.sections), 'table')}, set in {used}")
        for warning in found.warnings.values():
            log.warn(*warning)
        return found.sections


@located("content")
def _check_content(content: object) -> tuple[object, ...]:
    kinds = (Table, Latex, Heading, Paragraph, Image, Spacer, ListOfTables, PageBreak, str, Text)
    if not isinstance(content, list | tuple) or all(isinstance(item, PageBreak | Spacer) for item in content):
        raise checks.expected("a list with at least one table, heading or paragraph", content)
    for item in content:
        if not isinstance(item, kinds):
            raise checks.expected(
                "a Table, Latex, Heading, Paragraph, Image, Spacer, ListOfTables or PageBreak", item
            )
    return tuple(content)


@option_class(eq=False)
class Document(Checked, _Writable):
    """Tables with headings and paragraphs between."""

    content: Sequence[
        Table | Latex | Heading | Paragraph | Image | Spacer | ListOfTables | PageBreak | str | Text
    ] = option(check=_check_content)
    """A list of Table, Latex, Heading, Paragraph, Image, Spacer, ListOfTables, PageBreak and strings."""

    _: KW_ONLY

    font: str | None = option(default=None, check=checks.name_or_path)
    """The font of everything that does not name its own."""

    font_size: Length | None = option(default=None, check=checks.keeping(font_size))
    """The size of prose, in points. Default: `10`."""

    def _document(self) -> "Document":
        return self

    def _style(self) -> Style:
        only_latex = not any(isinstance(item, Table) for item in self.content) and any(
            isinstance(item, Latex) for item in self.content
        )
        font = self.font or Style().font
        if only_latex and not self.font:
            from foliotab.model.tex import Type

            font = Type().font
        return Style(font, font_size(self.font_size) if self.font_size else _PROSE_SIZE)

    def _sections(self, page: Page, log: Log, outputs: Sequence[Target | None]) -> list[Section]:
        captions, numbers = CaptionCounter(), count(1)
        sections: list[Section] = []
        waiting: list[Item] = []  # What stands before a table shares its page.
        for item in self.content:
            if isinstance(item, Table):
                found = list(item._sections(page, captions, numbers, self.font, log))
            elif isinstance(item, Latex):
                found = item._sections(page, self.font, log, outputs)
            else:
                waiting.append(Paragraph(item) if isinstance(item, str | Text | Image) else item)
                continue
            for section in found:
                items, waiting = (*waiting, *section.items), []
                if isinstance(item, Table) and sections and sections[-1].page == section.page:
                    items = (*sections.pop().items, *items)  # They turn the page together, if one must.
                sections.append(Section(section.page, items))
        if sections and isinstance(self.content[-1 - len(waiting)], Table):
            last = sections.pop()
            return [*sections, Section(last.page, (*last.items, *waiting))]
        return [*sections, Section(page, tuple(waiting))] if waiting else sections


@reserving_standard_descriptors()
def write_document(
    document: Document, output: Output, log: Log, values: Mapping[str, str] | None = None
) -> Report:
    """`values` are those of the fields of one file in a batch."""
    inputs = [item.data for item in document.content if isinstance(item, Table)]
    inputs += [item.path for item in document.content if isinstance(item, Latex)]
    targets = [output.target, output.report]
    refuse_clashes(
        targets, [*inputs, *(getattr(data, "name", None) for data in inputs if isinstance(data, io.IOBase))]
    )
    if output.split_by is None:
        locale = next((item.locale for item in document.content if isinstance(item, Table)), None)
        fields = Fields(values or {}, locale, log)
        filled = [
            filled_table(item, fields) if isinstance(item, Table) else fields.fill(item, "content")
            for item in document.content
        ]
        document, output = changed(document, content=filled), filled_output(output, fields)
        page = output.page or Page()
        return write_sections(partial(document._sections, page, log, targets), document._style(), output, log)
    from foliotab.api.batches import write_batch

    tables = [item for item in document.content if isinstance(item, Table | Latex)]
    if len(tables) != 1 or not isinstance(tables[0], Table):
        raise FoliotabError("a batch is made from exactly one table of data", "Give one input", "split_by")
    source = tables[0]._feed.source()
    tell_assumptions(source, source.name, log)
    content = [replace(item, data=()) if isinstance(item, Table) else item for item in document.content]
    if isinstance(tables[0].data, str | os.PathLike):  # Its pictures are found from there.
        source = replace(source, name=os.fspath(tables[0].data))
    kind = output.to or (output.kind if Path(output.name).suffix.lower() in (".png", ".tex") else "pdf")
    own = replace(output, target="", report=None, to=kind, jobs=1, split_by=None, executor=None)
    own.check_kind(kind)
    render = partial(_render_one, replace(document, content=content), own)
    return write_batch(source, render, output, inputs, log)


def _render_one(document: Document, output: Output, value: str, source: Source) -> tuple[bytes, Report]:
    stream, log = io.BytesIO(), Log(output.strict)
    table = next(item for item in document.content if isinstance(item, Table))
    source = sorted_source(source, table, log)
    content = [replace(table, data=source, sort=None) if item is table else item for item in document.content]
    values = first_row(source) | {"value": value}
    report = write_document(replace(document, content=content), replace(output, target=stream), log, values)
    return stream.getvalue(), replace(report, parts=())
