"""Joins a table's rows, options and theme into its plan."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from foliotab.errors import located, sentence
from foliotab.model.batch import Rows
from foliotab.model.content import Content, as_content, plain_text, uncited, with_fields
from foliotab.model.lengths import font_size
from foliotab.model.patterns import lazy_pattern
from foliotab.model.plan import SMALLEST_TYPE, Band, TablePlan, TotalsPlan
from foliotab.model.rows import Cell, EdgedCell, Row, Rule
from foliotab.model.style import Style
from foliotab.model.tex import TurnedLabel
from foliotab.model.words import ENGLISH, LANGUAGES, Words
from foliotab.readers.dispatch import read
from foliotab.readers.source import Hints, Source
from foliotab.readers.spool import Spool
from foliotab.report import Log
from foliotab.table.bands import PART_FIELDS, BandBuilder
from foliotab.table.captions import CaptionCounter
from foliotab.table.columns import column_index, plan_columns, vertical_rules
from foliotab.table.data.selected import SelectedData
from foliotab.table.edits import EditedRows
from foliotab.table.fields import if_broken
from foliotab.table.groups.outline import OutlinedRows
from foliotab.table.groups.rows import GroupRows
from foliotab.table.groups.sorting import sorted_source
from foliotab.table.groups.totals import Total, survey_totals
from foliotab.table.options import TableOptions
from foliotab.table.proposals import proposed_keys, title_of, with_proposals
from foliotab.table.selection import Selection, select
from foliotab.table.spanners import spanner_rows
from foliotab.table.spans import SpannedRows
from foliotab.table.themes import THEMES, Theme

_COLUMN_NUMBER = lazy_pattern(r"\d+(?:[:=]\w+)?")  # Also with an order or a function, as in 4:desc.


def hints_of(options: TableOptions) -> Hints:
    header_rows: Any = options.header_row
    keys = _column_keys(options)
    return Hints(
        header=options.header,
        header_row=header_rows[0] if isinstance(header_rows, tuple) else header_rows,
        header_depth=len(header_rows) if isinstance(header_rows, tuple) else header_rows and 1,
        column_count=len(options.columns) if isinstance(options.columns, tuple) else 0,
        named_columns=frozenset(key.strip().casefold() for key in keys if isinstance(key, str)),
        numbers_columns=any(
            _COLUMN_NUMBER.fullmatch(str(key)) for key in (*keys, *_summed_and_sorted(options))
        ),
        listed_columns=max(map(_list_length, (options.widths, options.align, options.valign))),
        sheet=options.sheet if isinstance(options.sheet, str | int) else None,
        encoding=options.encoding,
        delimiter=options.delimiter,
        show_hidden=options.show_hidden,
        cell_styles=options.cell_styles,
    )


def _column_keys(options: TableOptions) -> list[object]:
    lists: list[Any] = [options.select, options.group_by, options.keys, options.label, options.format]
    lists += [
        options.columns,
        [column for _, column in options.cells or ()],
        *(options.spanner or {}).values(),
    ]
    return [key for keys in lists for key in keys or ()]


def _summed_and_sorted(options: TableOptions) -> list[object]:
    lists: list[Any] = [options.sort, options.total]
    return [key[0] if isinstance(key, tuple) else key for keys in lists for key in keys or ()]


def _list_length(value: object) -> int:
    return len(value) if isinstance(value, tuple) and len(value) > 1 else 0


def read_rows(options: TableOptions, data: object) -> Source:
    return read(data, hints_of(options))


def tell_assumptions(source: Source, name: str, log: Log) -> None:
    for cause, remedy, doubtful in source.assumptions:
        if doubtful:
            log.warn(cause, remedy, name)
        else:
            log.remark(sentence(cause, remedy, name))


def plan_table(
    options: TableOptions, source: Source, counter: CaptionCounter, name: str, font: str | None, log: Log
) -> TablePlan:
    tell_assumptions(source, name, log)
    options = with_proposals(options, source)
    with located(name):
        theme = THEMES[options.theme]
        source = sorted_source(source, options, log)
        selection = select(options, source, name, log)
        names, columns = selection.names, selection.columns
        rules = vertical_rules(options, theme, len(names))
        if rules or any(column.fill for column in columns):
            theme = _closed_up(theme)
        found = [[row[each.index] for each in selection.values] for row in source.spanners]
        spanners = spanner_rows(found, options.spanner or {}, names, bool(rules))
        bands = BandBuilder(
            theme,
            names,
            [*spanners, *_label_rows(selection.labels or [], options.rotate_heads, theme)],
            [each.formatter for each in selection.values],
        )
        head = bands.head("head", if_broken(options.head, True))
        opening = options.head if options.first_head is None else options.first_head
        only_head, first_head = (bands.head("first_head", if_broken(opening, each)) for each in (False, True))
        words = _words(options, selection)
        captions, number = counter.plan(options, words, is_numbered=options.caption != title_of(source))
        planned = tuple(
            replace(
                column,
                has_true_minus=not source.is_text or value.formatter.spec is not None,
                shows_numbers=value.formatter.shows_numbers,
            )
            for column, value in zip(
                plan_columns(options, theme, names, columns, rules), selection.values, strict=True
            )
        )
        made = GroupRows(
            selection,
            list(selection.total_functions),
            theme,
            words,
            bool(rules),
            options.direction == "rtl",
            planned,
        )
        planned = made.indented(planned)
        totals = survey_totals(selection, name, options.negative_color, log)
        edited = EditedRows(selection.rows, names, options)
        rows: Rows = SpannedRows(edited, name)
        if options.rows or options.cells:  # An edit is slow, so it is not made again for the second reading.
            rows = Spool(name, iter(rows))
        if selection.group_labels or totals or options.last_part_rows > 1:
            rows = OutlinedRows(rows, options, made, totals, name, log)
        with located("keys"):
            first = tuple(range(min(len(names), max(selection.group_positions, default=-1) + 2)))
            keys = (
                proposed_keys(source, selection) or first
                if options.keys is None
                else tuple(sorted({column_index(key, names) for key in options.keys}))
            )
        style = Style(font=options.font or font or Style().font)
        return TablePlan(
            name=name,
            columns=planned,
            rows=rows,
            data=partial(SelectedData, options, source, selection, edited),
            words=words,
            totals=_plan_totals(options, totals, made, theme, words),
            continued=made.continued_row(),
            aligns_decimals=True,
            decimal_mark=options.decimal_mark
            or source.decimal_mark
            or (selection.locale.decimal if selection.locale else None),
            labels_resume_in_cells=bool(selection.group_positions),
            group_columns=tuple(selection.group_positions),
            split_rows=options.split_rows,
            balance=options.balance,
            keys=keys,
            has_own_keys=options.keys is not None,
            panel_order=options.panel_order,
            style=style
            if options.font_size is None
            else style._replace(size=font_size(options.font_size, style.size)),
            smallest=SMALLEST_TYPE if options.font_size is None else None,
            padding=theme.row_padding,
            stretch=options.row_stretch,
            first_head=first_head,
            only_head=None if only_head == first_head else only_head,
            head=head,
            last_head=head if options.last_head is None else bands.head("last_head", options.last_head),
            tail=bands.tail("tail", options.tail),
            last_tail=bands.tail("last_tail", options.last_tail),
            captions=captions,
            number=number,
            entry=if_broken(_entry(options, source), False),
            notes=_notes(options.notes),
            last_notes=_notes(options.last_notes),
            width=options.width,
            air=theme.air if all(column.width in (None, "auto") for column in columns) else 0,
            stretches_cells=bool(rules) and options.gaps is None,
            position=options.position,
            row_rule=theme.row_rule,
            stripe=theme.stripe,
            fallback_fonts=tuple(options.fallback_fonts or ()),
            language=options.language or (selection.locale.language if selection.locale else ""),
            right_to_left=options.direction == "rtl",
            hyphenate=options.hyphenate,
            take_room=options.take_room or {},
            set_room=options.set_room or {},
        )


def _label_rows(labels: Sequence[Content], degrees: float, theme: Theme) -> list[Row]:
    if not labels or not degrees:
        return [Row(labels)] if labels else []
    turned = [TurnedLabel(label, degrees) if label else "" for label in labels]
    if degrees == 90:
        return [Row([Cell(label, align="center") for label in turned])]
    # Slanted labels lean over their neighbours, so no vertical rule or fill may mark the columns there.
    edge = (theme.side_padding,)
    cells = [EdgedCell(label, align="center", left=edge, right=edge) for label in turned]
    return [Row(cells, fill=theme.head_fill and "white")]


def _entry(options: TableOptions, source: Source) -> Content:
    """For the list of tables and the bookmark."""
    if options.short_caption or not options.caption:
        return (options.caption and options.short_caption) or ""
    if options.caption == title_of(source):
        return plain_text(source.title).partition("\n")[0]
    return uncited(
        options.caption[0] if title_of(source) and isinstance(options.caption, tuple) else options.caption
    )


def _words(options: TableOptions, selection: Selection) -> Words:
    words = LANGUAGES.get(
        options.language or (selection.locale.language if selection.locale else ""), ENGLISH
    )
    own = {"table": options.caption_label, "continued": options.continued}
    return words._replace(
        **{**(options.words or {}), **{key: text for key, text in own.items() if text is not None}}
    )


def _plan_totals(
    options: TableOptions, totals: list[Total], made: GroupRows, theme: Theme, words: Words
) -> TotalsPlan:
    if not totals:
        return TotalsPlan()
    rule: Band = (theme.inner_rule,) if theme.inner_rule else ()
    between: Band = (theme.row_rule,) if theme.row_rule else ()
    of_part: Band = (made.carrying(words.page_total, "part"),) * options.page_totals
    carried: Band = (made.carrying(words.carried_forward, "carried"),) * options.carry
    below = (*of_part, *between * (options.carry and options.page_totals), *carried)
    return TotalsPlan(
        above=(made.carrying(words.brought_forward, "brought"), *between) * options.carry,
        below=(*rule, *below) if below else (),
        below_last=(*rule, *of_part, *between) if of_part else (),
        widest=tuple(total.widest for total in totals),
        functions=tuple(total.function for total in totals),
        show=lambda slot, tally: totals[slot].show(tally),
        color=lambda slot, tally: totals[slot].color(tally),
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

    return theme._replace(
        top_rule=closed(theme.top_rule),
        inner_rule=closed(theme.inner_rule),
        bottom_rule=closed(theme.bottom_rule),
        row_padding=THEMES["grid"].row_padding,
    )
