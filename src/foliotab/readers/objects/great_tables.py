"""Reads a GT object of great_tables, through the HTML that it makes of itself."""

from dataclasses import replace
from typing import Any

from foliotab.model.content import Content
from foliotab.readers.source import Assumption, Hints, Source
from foliotab.readers.text.markup.css import StyleSheet
from foliotab.readers.text.markup.inline import InlineReader
from foliotab.readers.text.markup.pages import parse_html
from foliotab.readers.text.markup.tables import read_table

# Its own style sheet is its theme, which gives way to ours. Only the classes that align cells are followed.
_ALIGNMENTS = ".gt_left {text-align: left} .gt_center {text-align: center} .gt_right {text-align: right}"
_LAYOUT_ONLY = {"white-space", "line-height", "padding-left", "margin", "position"}
# Later versions choose the colour of text on a fill, and name it by a variable of that style sheet.
_TEXT_COLORS = {"var(--_gt-text-dark)": "#000000", "var(--_gt-text-light)": "#ffffff"}


def read_gt(gt: Any, hints: Hints) -> Source:
    table = parse_html(gt.as_raw_html()).find(".//table")
    for element in table.iterfind(".//*[@style]"):
        for variable, color in _TEXT_COLORS.items():
            element.set("style", element.get("style").replace(variable, color))
    reader = InlineReader(StyleSheet(_ALIGNMENTS), show_hidden=False, keeps_looks=hints.cell_styles)
    titles = _take_lines(table, "gt_heading", reader)
    notes = _take_lines(table, "gt_sourcenote", reader) + _take_lines(table, "gt_footnote", reader)
    has_labels = table.find("thead//th") is not None
    if hints.cell_styles:
        if any(cell.get("style") for cell in table.iterfind("thead//th")):
            reader.lost.add("the styles of labels")
        if any("width" in column.get("style", "") for column in table.iter("col")):
            reader.lost.add("column widths")
        if _changed_options(gt):
            reader.lost.add("table options")
    source = read_table(
        table, reader, hints._replace(header=has_labels, header_row=None), may_have_title=False
    )
    assumptions = source.assumptions
    if lost := sorted(reader.lost - _LAYOUT_ONLY):
        cause = f"these parts of the GT object do not carry over: {', '.join(lost)}"
        assumptions = [
            *assumptions,
            Assumption(cause, "Leave them out of it, or use the table's own options"),
        ]
    return replace(
        source,
        title=titles[0] if titles else "",
        preamble=titles[1:],
        notes=notes,
        assumptions=assumptions,
    )


def _take_lines(table: Any, kind: str, reader: InlineReader) -> list[Content]:
    """The cells of this class, whose rows then leave the table."""
    cells = [cell for cell in table.iter("td", "th") if kind in cell.get("class", "").split()]
    lines = [reader.content_of(cell) for cell in cells]
    for cell in cells:
        cell.getparent().remove(cell)
    return list(filter(None, lines))


def _changed_options(gt: Any) -> bool:
    """Whether it has a theme of its own. Options that decide what the HTML holds do carry over."""
    options = getattr(gt, "_options", None)
    defaults = vars(type(options)()) if options else {}
    carried = ("table_id", "column_labels_hidden", "row_group_as_column", "footnotes_marks")
    return any(getattr(options, name) != value for name, value in defaults.items() if name not in carried)
