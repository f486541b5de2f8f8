"""Divides a sheet into title, head, body and notes, and gathers what its settings propose."""

from collections.abc import Iterable, Sequence
from pathlib import PurePath

import numpy as np

from foliotab.errors import FoliotabError, counted
from foliotab.model.page import Page
from foliotab.model.rows import Area
from foliotab.readers.sheets.body import Body
from foliotab.readers.sheets.cells import Cells
from foliotab.readers.sheets.head import find_head, has_placeholders, may_go_on
from foliotab.readers.sheets.labels import read_labels
from foliotab.readers.sheets.lines import Line, Survey
from foliotab.readers.sheets.looks import column_aligns
from foliotab.readers.sheets.notes import as_paragraphs, find_notes, may_fill_a_page, split_title
from foliotab.readers.sheets.outline import find_outline
from foliotab.readers.sheets.printed import PrintedCells
from foliotab.readers.sheets.running import running_texts
from foliotab.readers.sheets.sheet import Sheet
from foliotab.readers.sheets.showing import Formats
from foliotab.readers.source import Assumption, Hints, Source


def read_table(
    cells: Iterable[Cells], sheet: Sheet, name: str, hints: Hints, assumptions: list[Assumption]
) -> Source:
    place = f"{name}, sheet {sheet.name!r}"
    printed, formats = PrintedCells(cells, sheet, hints.show_hidden), Formats(sheet)
    survey = Survey(printed, sheet, formats)
    omissions = _omissions(printed, survey, sheet)
    if not (lines := survey.opening):
        remedy = "Give --show-hidden" if printed.has_left_out else "Give a file with at least a header"
        raise FoliotabError("there is nothing to read", remedy, place)
    placeholders = lines[:1] if has_placeholders(lines, sheet, hints, place) else []
    if placeholders:
        lines = lines[1:]
        cause = f"row {placeholders[0].row + 1} only numbers the columns, so it is left out"
        omissions.append(Assumption(cause, "Give --header-row to make it the head", doubtful=False))
    start, stop = find_head(lines, sheet, hints, place)
    above, head = lines[:start], lines[start:stop]
    first_row = lines[stop].row if stop < len(lines) else lines[-1].row + 1
    notes = find_notes(survey.lines_from_end(), first_row, max(len(line.texts) for line in lines[start:]))
    is_body_row = survey.is_filled_row.copy()
    is_body_row[[line.row for line in (*placeholders, *above, *head, *notes)]] = False
    columns = _table_columns(survey, head, [*placeholders, *above, *notes], hints)
    sample = [line for line in lines if is_body_row[line.row]]
    counts_columns = hints.column_count or hints.listed_columns or hints.numbers_columns
    outline = []
    if hints.cell_styles and not counts_columns:
        outline = find_outline(printed, is_body_row, head, sample, columns)
    if outline:
        columns = [column for column in columns if column not in outline[1:]]
        cause = f"the labels in {len(outline)} neighbouring columns became one column with indents"
        omissions.append(Assumption(cause, "Give --no-cell-styles to keep them apart", doubtful=False))
    aligns = column_aligns(sample, columns, hints.cell_styles)
    names, labels, spanners = read_labels(head, columns)
    title, preamble = split_title(above, hints.cell_styles)
    paragraphs = as_paragraphs(notes, hints.cell_styles)
    are_rows = may_fill_a_page(notes, len(columns))  # Notes must fit one page, and rows need not.
    keys = sheet.title_columns or range(sheet.frozen_columns)
    numbers = np.cumsum(is_body_row) if sheet.breaks else np.zeros(0, int)
    breaks = {int(numbers[row - 1]) for row in sheet.breaks if 0 < row < len(numbers)}
    return Source(
        name=name,
        names=names,
        labelled=bool(head),
        labels=labels,
        spanners=spanners,
        rows=Body(
            printed,
            sheet,
            is_body_row,
            columns,
            aligns,
            hints.cell_styles,
            paragraphs if are_rows else (),
            outline,
        ),
        title=title,
        preamble=preamble,
        notes=[] if are_rows else paragraphs,
        column_looks={at: Area(align=align) for at, align in enumerate(aligns) if align},
        keys=[at for at, column in enumerate(columns[:-1]) if column in keys] or None,
        break_after=sorted(breaks - {0, int(is_body_row.sum())}),
        page=_page(sheet, PurePath(name).name),
        assumptions=[
            *assumptions,
            *_guesses(above, head, first_row, hints),
            *(_doubts(head, lines[stop:], sheet) if hints.header_row is None else ()),
            *omissions,
            *_faults(survey, sheet),
        ],
    )


def _table_columns(survey: Survey, head: Sequence[Line], around: Sequence[Line], hints: Hints) -> list[int]:
    """Those with a value in the body, and those with a label of their own."""
    counts = survey.column_counts.copy()
    if hints.column_count == np.flatnonzero(counts)[-1] + 1:  # The user has listed the empty ones too.
        return list(range(hints.column_count))
    np.subtract.at(counts, [entry.column for line in (*head, *around) for entry in line.entries], 1)
    for entry in (entry for line in reversed(head) for entry in line.entries):
        if not counts[entry.column : entry.area.columns.stop].any():
            counts[entry.column] = 1
    return np.flatnonzero(counts).tolist() or [0]


def _page(sheet: Sheet, file_name: str) -> Page:
    return Page(
        landscape=sheet.landscape or None,
        running_head=running_texts(sheet.page_header, sheet.name, file_name),
        running_foot=running_texts(sheet.page_footer, sheet.name, file_name),
    )


def _guesses(above: Sequence[Line], head: Sequence[Line], first_row: int, hints: Hints) -> list[Assumption]:
    guesses = []
    remedy = "If that is wrong, give --header-row"
    if above and hints.header_row is None:
        number = (head[0].row if head else first_row) + 1
        cause = f"the {counted(len(above), 'row')} above row {number} became the title"
        guesses.append(Assumption(cause, remedy, doubtful=False))
    if len(head) > 1 and hints.header_row is None:
        guesses.append(
            Assumption(f"rows {head[0].row + 1} to {head[-1].row + 1} became the head", remedy, False)
        )
    if not head and hints.header is None:
        cause = "the first row looks like data, so the table has no header"
        guesses.append(Assumption(cause, "Give --header or --no-header to say which it is"))
    return guesses


def _doubts(head: Sequence[Line], below: Sequence[Line], sheet: Sheet) -> list[Assumption]:
    if not head or not may_go_on(below, sheet):
        return []
    cause = f"the head is taken to end at row {head[-1].row + 1}, but more rows of labels follow"
    return [Assumption(cause, "Give --header-row to say which rows are the head")]


def _omissions(printed: PrintedCells, survey: Survey, sheet: Sheet) -> list[Assumption]:
    counts = {"hidden row": printed.hidden_row_count, "hidden column": len(printed.hidden_columns)}
    parts = [counted(count, noun) for noun, count in counts.items() if count]
    if printed.outside_count:
        parts.append(f"{counted(printed.outside_count, 'cell')} outside the print area")
    omissions = []
    if parts:
        is_stale = printed.outside_count > int(survey.column_counts.sum())  # The table has outgrown the area.
        cause = f"the sheet is printed without {' and '.join(parts)}"
        omissions.append(Assumption(cause, "Give --show-hidden to print everything", is_stale))
    if sheet.unprinted:
        cause = f"the sheet's {' and '.join(sorted(sheet.unprinted))} are not printed"
        omissions.append(
            Assumption(cause, "Print it from a spreadsheet program if you need them", doubtful=False)
        )
    return omissions


def _faults(survey: Survey, sheet: Sheet) -> list[Assumption]:
    faults = []
    if sheet.has_unsaved_results:
        cause = "some formulas have no stored result, so their cells are empty"
        faults.append(Assumption(cause, "Open the workbook in a spreadsheet program and save it"))
    formats = Formats(sheet)
    if codes := sorted(
        sheet.styles[each].code for each in survey.number_styles if not formats.is_readable(each)
    ):
        cause = f"the number format {codes[0][:80]!r} cannot be read, so its numbers are printed plainly"
        faults.append(Assumption(cause, "Give their column a --format"))
    return faults
