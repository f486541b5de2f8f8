"""Runs the pipeline: from planned tables and prose to a PDF."""

from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import PurePath

from foliotab.errors import located
from foliotab.measure.blocks import BlockSetter
from foliotab.measure.fit import fit_tables
from foliotab.measure.prose import set_prose
from foliotab.model.content import plain_text
from foliotab.model.lengths import PT, resolve
from foliotab.model.page import RUNNING_TEXTS
from foliotab.model.plan import Item, Section, TablePlan
from foliotab.model.prose import Heading, ListOfTables, PageBreak, Paragraph, Spacer
from foliotab.model.style import Style
from foliotab.model.words import ENGLISH, Words
from foliotab.place.flow import Flow
from foliotab.place.pages import Pages
from foliotab.place.running import RunningText
from foliotab.report import Log, Report
from foliotab.table.listing import plan_listing
from foliotab.text.fonts.font_set import FontSet
from foliotab.text.pictures import PictureRoom
from foliotab.text.typesetter import Context, Typesetter
from foliotab.writers.pdf.document import PdfWriter
from foliotab.writers.pdf.metadata import Metadata

_RUNNING_SIZE = 8 * PT
_TITLE_LENGTH = 80


def typeset(
    sections: Sequence[Section], style: Style, writer: PdfWriter, metadata: Metadata, log: Log
) -> Report:
    """`style` is the type of the prose."""
    items = [item for section in sections for item in section.items]
    tables = [item for item in items if isinstance(item, TablePlan)]
    with located("fallback_fonts"):
        fallbacks = dict.fromkeys(name for table in tables for name in table.fallback_fonts)
        fonts = FontSet(list(fallbacks), next((table.language for table in tables if table.language), ""))
    numbers = {id(table): number for number, table in enumerate(tables, 1)}
    contents = [list(_expanded(section.items, tables, style, log)) for section in sections]
    fits = [
        fit_tables([item for item in content if isinstance(item, TablePlan)], section.page, fonts, log)
        for section, content in zip(sections, contents, strict=True)
    ]
    with located("font"):
        prose = BlockSetter(Typesetter(fonts, style), log)
    margins = BlockSetter(Typesetter(fonts, style._replace(size=min(style.size, _RUNNING_SIZE))), log)
    draft = _page_draft(items, sum(table.row_count for _, fitted in fits for table in fitted))
    counts: dict[str, str] = {}
    pages = Pages(writer.add_page)
    flow = Flow(pages, counts, log)
    layout = None
    for section, content, (geometry, fitted) in zip(sections, contents, fits, strict=True):
        if layout != (layout := (geometry, *(getattr(section.page, name) for name in RUNNING_TEXTS))):
            flow.end_page()
            prose.typesetter.picture_room = PictureRoom(tallest=geometry.frame_height * 9 // 10)
            margin = min(filter(None, (geometry.top, geometry.bottom)), default=0)
            margins.typesetter.picture_room = PictureRoom(usual_height=margin // 2)
            pages.lay_out(
                geometry, RunningText(section.page, geometry, margins, draft, counts, _words(tables))
            )
        for item in content:
            if isinstance(item, TablePlan):
                flow.add_table(fitted.pop(0), numbers.get(id(item)))
            elif isinstance(item, PageBreak):
                flow.end_page()
            elif isinstance(item, Spacer):
                flow.add_space(resolve(item.length, style.size))
            else:
                flow.add_prose(set_prose(item, prose, geometry.frame_width))
    flow.end_page()
    counts["pages"] = str(pages.number - 1)
    language = next((table.language for table in tables if table.language), "en")
    writer.finish(metadata._replace(title=metadata.title or _title(items), language=language))
    return log.report(pages.number - 1)


def _expanded(
    items: Sequence[Item], tables: Sequence[TablePlan], style: Style, log: Log
) -> Iterator[TablePlan | Heading | Paragraph | PageBreak | Spacer]:
    for item in items:
        if not isinstance(item, ListOfTables):
            yield item
            continue
        if not any(table.entry for table in tables):
            log.warn("the list of tables is empty", "Give the tables captions")
        if title := _words(tables).list_of_tables if item.title is None else item.title:
            yield Heading(title, level=2)
        yield plan_listing(tables, style)


def _words(tables: Sequence[TablePlan]) -> Words:
    return tables[0].words if tables else ENGLISH


def _page_draft(items: Sequence[Item], rows: int) -> Context:
    """A digit more than the rows and characters have leaves room for panels and split rows."""
    characters = sum(len(plain_text(item.content)) for item in items if isinstance(item, Heading | Paragraph))
    return Context(dict.fromkeys(("page", "pages"), "0" * (len(str(rows + characters + len(items))) + 1)))


def _title(items: Sequence[Item]) -> str:
    """The first heading or caption, or else the name of the first table's file, or else the first words."""
    for item in items:
        if text := plain_text(item.content if isinstance(item, Heading) else getattr(item, "entry", "")):
            return text
    names = (PurePath(item.name.partition(", line")[0]).stem for item in items if isinstance(item, TablePlan))
    texts = (plain_text(item.content)[:_TITLE_LENGTH] for item in items if isinstance(item, Paragraph))
    return next(filter(None, chain(names, texts)), "")
