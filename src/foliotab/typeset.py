"""Runs the pipeline: from planned tables and prose to a PDF."""

from collections.abc import Callable, Sequence

from foliotab.errors import located
from foliotab.measure.blocks import BlockSetter
from foliotab.measure.fit import FittedTable, fit_tables
from foliotab.measure.prose import set_prose
from foliotab.model.content import plain_text
from foliotab.model.lengths import PT
from foliotab.model.page import Page
from foliotab.model.plan import TablePlan
from foliotab.model.prose import Heading, ListOfTables, PageBreak, Paragraph
from foliotab.model.style import Style
from foliotab.place.flow import Flow
from foliotab.place.pages import Pages
from foliotab.place.running import RunningText
from foliotab.report import Log, Report
from foliotab.table.listing import plan_listing
from foliotab.text.fonts import FontSet
from foliotab.text.typesetter import Context, Typesetter
from foliotab.writers.pdf.document import PdfWriter

Item = TablePlan | Heading | Paragraph | ListOfTables | PageBreak

_RUNNING_SIZE = 8 * PT


def typeset(
    items: Sequence[Item], style: Style, page: Page, write: Callable[[bytes], None], log: Log
) -> Report:
    """`style` is the type of the prose."""
    fonts = FontSet()
    tables = [item for item in items if isinstance(item, TablePlan)]
    blocks = [each for item in items for each in _expanded(item, tables, style, log)]
    geometry, fitted = fit_tables([item for item in blocks if isinstance(item, TablePlan)], page, fonts, log)
    with located("font"):
        prose = BlockSetter(Typesetter(fonts, style), log)
    margins = BlockSetter(Typesetter(fonts, style._replace(size=min(style.size, _RUNNING_SIZE))), log)
    counts: dict[str, str] = {}
    writer = PdfWriter(write)
    pages = Pages(
        geometry, RunningText(page, geometry, margins, _page_draft(items, fitted), counts), writer.add_page
    )
    flow = Flow(pages, counts, log)
    for item in blocks:
        if isinstance(item, TablePlan):
            number = next((number for number, table in enumerate(tables, 1) if table is item), None)
            flow.add_table(fitted.pop(0), number)
        elif isinstance(item, PageBreak):
            flow.end_page()
        else:
            flow.add_prose(set_prose(item, prose, geometry.frame_width))
    flow.end_page()
    counts["pages"] = str(pages.number - 1)
    writer.finish(fonts.used, _title(items))
    return log.report(pages.number - 1)


def _expanded(
    item: Item, tables: Sequence[TablePlan], style: Style, log: Log
) -> list[TablePlan | Heading | Paragraph | PageBreak]:
    if not isinstance(item, ListOfTables):
        return [item]
    if not any(table.caption.entry for table in tables):
        log.warn("the list of tables is empty", "Give the tables captions")
    return [*([Heading(item.title, level=2)] if item.title else []), plan_listing(tables, style)]


def _page_draft(items: Sequence[Item], fitted: Sequence[FittedTable]) -> Context:
    """A page holds at least one row or one character, which bounds the digits of a page number."""
    most = sum(table.row_count for table in fitted) + len(items)
    most += sum(len(plain_text(item.content)) for item in items if isinstance(item, Heading | Paragraph))
    return Context(dict.fromkeys(("page", "pages"), "0" * len(str(most))))


def _title(items: Sequence[Item]) -> str:
    first = items[0]
    if isinstance(first, TablePlan) and len(items) == 1:
        return plain_text(first.caption.entry)
    return plain_text(first.content) if isinstance(first, Heading) and first.level == 1 else ""
