"""Joins a table's rows, options and theme into its plan."""

from copy import copy
from dataclasses import replace

from foliotab.errors import located, sentence
from foliotab.model.content import Content, as_content, uncited, with_fields
from foliotab.model.lengths import font_size
from foliotab.model.plan import SMALLEST_TYPE, TablePlan
from foliotab.model.rows import Row, Rule
from foliotab.model.style import Style
from foliotab.readers.dispatch import read
from foliotab.readers.source import Hints, Source
from foliotab.report import Log
from foliotab.table.bands import PART_FIELDS, BandBuilder
from foliotab.table.captions import CaptionCounter
from foliotab.table.columns import plan_columns, vertical_rules
from foliotab.table.edits import EditedRows
from foliotab.table.options import TableOptions
from foliotab.table.selection import select
from foliotab.table.spanners import spanner_rows
from foliotab.table.themes import THEMES, Theme


def read_rows(options: TableOptions) -> Source:
    hints = Hints(
        header=options.header,
        header_row=options.header_row,
        column_count=len(options.columns) if isinstance(options.columns, tuple) else 0,
        sheet=options.sheet,
        encoding=options.encoding,
        delimiter=options.delimiter,
    )
    return read(options.data, hints)


def plan_table(
    options: TableOptions, source: Source, counter: CaptionCounter, name: str, font: str | None, log: Log
) -> TablePlan:
    for cause, remedy, doubtful in source.assumptions:
        log.warn(cause, remedy, name) if doubtful else log.remark(sentence(cause, remedy, name))
    if source.title:  # It is never dropped.
        options = copy(options)
        object.__setattr__(
            options, "caption", (options.caption, "\n", source.title) if options.caption else source.title
        )
    with located(name):
        theme = THEMES[options.theme]
        selection = select(options, source, name, log)
        names, columns = selection.names, selection.columns
        rules = vertical_rules(options, theme, len(names))
        if rules or any(column.fill for column in columns):
            theme = _closed_up(theme)
        found = [[row[each.index] for each in selection.values] for row in source.spanners]
        spanners = spanner_rows(found, options.spanner or {}, names, bool(rules))
        bands = BandBuilder(theme, names, [*spanners, *([Row(selection.labels)] if selection.labels else [])])
        head = bands.head("head", options.head)
        captions, number = counter.plan(options)
        style = Style(font=options.font or font or Style().font)
        return TablePlan(
            name=name,
            columns=plan_columns(options, theme, names, columns, rules),
            rows=EditedRows(selection.rows, names, options),
            style=style
            if options.font_size is None
            else style._replace(size=font_size(options.font_size, style.size)),
            smallest=SMALLEST_TYPE if options.font_size is None else None,
            padding=theme.row_padding,
            stretch=options.row_stretch,
            first_head=head if options.first_head is None else bands.head("first_head", options.first_head),
            head=head,
            last_head=head if options.last_head is None else bands.head("last_head", options.last_head),
            tail=bands.tail("tail", options.tail),
            last_tail=bands.tail("last_tail", options.last_tail),
            captions=captions,
            number=number,
            entry=(options.short_caption or uncited(options.caption)) if options.caption else "",
            notes=_notes(options.notes),
            last_notes=_notes(options.last_notes),
            width=options.width,
            air=theme.air if all(column.width in (None, "auto") for column in columns) else 0,
            position=options.position,
            row_rule=theme.row_rule,
            stripe=theme.stripe,
            fallback_fonts=tuple(options.fallback_fonts or ()),
            language=selection.locale.language if selection.locale else "",
            right_to_left=options.direction == "rtl",
            hyphenate=options.hyphenate,
            take_room=options.take_room or {},
            set_room=options.set_room or {},
        )


def _notes(notes: Content | None) -> tuple[Content, ...]:
    return (
        tuple(with_fields(as_content(note), PART_FIELDS) for note in notes)
        if isinstance(notes, tuple)
        else ()
    )


def _closed_up(theme: Theme) -> Theme:
    """Space around horizontal rules would cut through vertical rules and filled columns."""

    def closed(rule: Rule | None) -> Rule | None:
        return rule and replace(rule, space_above=0, space_below=0)

    return replace(
        theme,
        top_rule=closed(theme.top_rule),
        inner_rule=closed(theme.inner_rule),
        bottom_rule=closed(theme.bottom_rule),
        row_padding=THEMES["grid"].row_padding,
    )
