"""Joins a table's rows, options and theme into its plan."""

from dataclasses import replace

from foliotab.errors import located
from foliotab.model.content import Content, as_content, plain_text, uncited, with_fields
from foliotab.model.lengths import font_size
from foliotab.model.plan import SMALLEST_TYPE, TablePlan
from foliotab.model.rows import Rule
from foliotab.model.style import Style
from foliotab.readers.source import read
from foliotab.readers.spool import Spool
from foliotab.table.bands import PART_FIELDS, BandBuilder
from foliotab.table.captions import CaptionCounter
from foliotab.table.columns import gather_columns, plan_columns, vertical_rules
from foliotab.table.edits import EditedRows
from foliotab.table.options import TableOptions
from foliotab.table.themes import THEMES, Theme


def read_rows(options: TableOptions) -> Spool:
    """A file starts with a header. So do Python rows, unless a list of `columns` names them."""
    listed = len(options.columns) if isinstance(options.columns, tuple) else 0
    from_file = (
        not hasattr(options.data, "__iter__")
        or isinstance(options.data, str)
        or hasattr(options.data, "read")
    )
    header = (from_file or not listed) if options.header is None else options.header
    return read(options.data, header, listed)


def plan_table(
    options: TableOptions, source: Spool, counter: CaptionCounter, name: str, font: str | None
) -> TablePlan:
    with located(name):
        theme = THEMES[options.theme]
        columns = gather_columns(options, source.names)
        labels = [
            found if column.label is None else column.label
            for column, found in zip(columns, source.names, strict=True)
        ]
        names = [found or plain_text(label) for found, label in zip(source.names, labels, strict=True)]
        labelled = source.labelled or any(column.label is not None for column in columns)
        rules = vertical_rules(options, theme, len(names))
        if rules or any(column.fill for column in columns):
            theme = _closed_up(theme)
        bands = BandBuilder(theme, names, labels if labelled else None)
        head = bands.head("head", options.head)
        captions, number = counter.plan(options)
        style = Style(font=options.font or font or Style().font)
        return TablePlan(
            name=name,
            columns=plan_columns(options, theme, names, columns, rules),
            rows=EditedRows(source, names, options),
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
