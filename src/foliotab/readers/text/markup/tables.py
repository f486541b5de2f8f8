"""Makes a source of one HTML table."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, takewhile
from typing import Any

from foliotab.errors import FoliotabError, counted
from foliotab.model.content import Content, Text
from foliotab.model.rows import Area, Cell, Row
from foliotab.readers.header import OPENING_ROWS
from foliotab.readers.objects.rows import read_body
from foliotab.readers.source import Assumption, Hints, Source
from foliotab.readers.text.heads import Head, make_head
from foliotab.readers.text.markup.grid import GridCell, GridRow, read_grid
from foliotab.readers.text.markup.inline import InlineReader
from foliotab.readers.text.opening import find_opening, title_and_preamble

_MOST_HEAD_ROWS = 8


def read_table(table: Any, reader: InlineReader, hints: Hints, *, may_have_title: bool = True) -> Source:
    grid = read_grid(table, reader)
    rows, assumptions = grid.rows, []
    if not rows:
        raise FoliotabError("there is nothing to read", "Give a table with at least a header")
    if grid.hidden_rows or grid.hidden_cells:
        counts = ((grid.hidden_rows, "hidden row"), (grid.hidden_cells, "hidden cell"))
        cause = f"left out: {' and '.join(counted(*each) for each in counts if each[0])}"
        assumptions.append(Assumption(cause, "Give --show-hidden to print them", doubtful=False))
    rich = {cell.text: cell.content for row in rows[:OPENING_ROWS][::-1] for cell in row.distinct}
    first = stop = 0
    if hints.header_row is None and hints.header is not False:
        first, stop = _marked_head(rows, may_have_title)
    head: Head | None
    if stop > first:
        title, preamble = title_and_preamble([row.texts for row in rows[:first]])
        head = make_head([[cell.text for cell in row.cells] for row in rows[first:stop]], has_spans=True)
    else:
        opening = [row.texts for row in rows[:OPENING_ROWS]]
        title, preamble, head, stop = find_opening(opening, hints, "", assumptions)
    notes = list(takewhile(_is_note, reversed(rows[stop:])))[::-1]
    head_texts = [row.texts for row in rows[first:stop]]
    # Long tables on the web repeat their head among the rows.
    body = [
        row
        for row in rows[stop : len(rows) - len(notes)]
        if not (_is_heading(row) and row.texts in head_texts)
    ]
    alignments = _column_alignments(body)
    width = len(rows[0].cells)
    source = read_body(head.names if head else [""] * width, _body_rows(body, alignments, hints.cell_styles))
    captions = [reader.content_of(each) for each in table.findall("caption")]
    lines = list(filter(None, [*captions, rich.get(title, title)]))
    return replace(
        source,
        labelled=head is not None,
        labels=head and [_joined([rich.get(line, line) for line in each]) for each in head.lines],
        spanners=[[rich.get(label, label) for label in row] for row in head.spanners] if head else (),
        title=lines[0] if lines else "",
        preamble=[*lines[1:], *preamble],
        notes=[row.distinct[0].content for row in notes],
        column_looks={column: Area(align=align) for column, align in alignments.items()},
        assumptions=assumptions,
    )


def _joined(lines: Sequence[Content]) -> Content:
    pieces = [piece for line in lines for piece in ("\n", line)][1:]
    return pieces[0] if len(pieces) == 1 else tuple(pieces) or ""


def _is_heading(row: GridRow) -> bool:
    return all(cell.is_heading for cell in row.distinct)


def _is_banner(row: GridRow) -> bool:
    return len(row.distinct) == 1 and row.distinct[0].colspan >= max(2, len(row.cells))


def _is_note(row: GridRow) -> bool:
    return row.section == "tfoot" and len(row.distinct) == 1 and row.distinct[0].colspan >= len(row.cells)


def _marked_head(rows: list[GridRow], may_have_title: bool) -> tuple[int, int]:
    """Its first row and the one after its last. A cell across the whole table above it is a title."""
    first = len(list(takewhile(_is_banner, rows))) if may_have_title else 0
    marked = list(takewhile(lambda row: row.section == "thead", rows[first:]))
    if not marked:
        marked = list(takewhile(lambda row: _is_heading(row) and not _is_banner(row), rows[first:]))
        if len(marked) > _MOST_HEAD_ROWS or len(marked) == len(rows) - first:  # Every cell is a th.
            marked = marked[:1]
    return first, first + len(marked)


def _column_alignments(body: list[GridRow]) -> dict[int, str]:
    """Those that most cells of a column have, so that the cells themselves can stay plain."""
    alignments = {}
    for column, cells in enumerate(zip(*(row.cells for row in body), strict=True)):
        counts = Counter(cell.look.get("align") for cell in cells if cell.text and cell.colspan == 1)
        if counts and (align := counts.most_common(1)[0][0]):
            alignments[column] = align
    return alignments


def _body_rows(body: list[GridRow], alignments: dict[int, str], keeps_looks: bool) -> Iterator[Any]:
    for number, row in enumerate(body):
        cells: list[object] = []
        column = 0
        is_heading = _is_heading(row) and _is_banner(row)
        for cell, places in groupby(row.cells):
            colspan = len(list(places))
            if number and body[number - 1].cells[column] is cell:
                cells += [""] * colspan
            else:
                rowspan = 1
                while number + rowspan < len(body) and body[number + rowspan].cells[column] is cell:
                    rowspan += 1
                look = _own_look(cell, alignments.get(column), colspan)
                if keeps_looks and is_heading:
                    look.setdefault("bold", True)
                cells.append(_cell(cell.content, look, colspan, rowspan))
            column += colspan
        yield Row(cells, keep_with_next=True) if is_heading else cells


def _own_look(cell: GridCell, column_alignment: str | None, colspan: int) -> dict[str, Any]:
    look = {name: value for name, value in cell.look.items() if name != "valign"}
    if colspan == 1 and (look.get("align") == column_alignment or not cell.text):
        look.pop("align", None)
    return look


def _cell(content: Content, look: dict[str, Any], colspan: int, rowspan: int) -> object:
    if isinstance(content, tuple) and len(content) == 1 and isinstance(text := content[0], Text):
        content = text
        if not (text.link or text.script):  # As the cell's own look, it leaves the text open to a format.
            content, look = text.content, look | {name: value for name, value in vars(text).items() if value}
            del look["content"]
    if look or colspan > 1 or rowspan > 1:
        return Cell(content, colspan=colspan, rowspan=rowspan, **look)
    return content
