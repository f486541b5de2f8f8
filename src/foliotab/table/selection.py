"""Settles which columns are printed, and gathers what the options say of each."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from foliotab.errors import FoliotabError, located
from foliotab.model.batch import Rows, check_column_count
from foliotab.model.content import Content, plain_text
from foliotab.model.rows import Area
from foliotab.model.value_column import ValueColumn
from foliotab.options.declaration import changed
from foliotab.readers.source import Source
from foliotab.readers.spool import Spool
from foliotab.report import Log
from foliotab.table.columns import column_index, has_column, one_each, qualified_names
from foliotab.table.option_checks import check_total_function
from foliotab.table.options import Column, TableOptions
from foliotab.table.values.chosen import ChosenColumn
from foliotab.table.values.conditions import When
from foliotab.table.values.floats import FloatColumns
from foliotab.table.values.formats import PICTURE_FORMAT, Formatter
from foliotab.table.values.locales import Locale
from foliotab.table.values.pictures import PictureColumn
from foliotab.table.values.reading import ColumnReader
from foliotab.table.values.rows import ChosenRows


class Selection(NamedTuple):
    """The printed columns, in their order. Options name them by `names`, or by their number among these."""

    names: list[str]
    labels: list[Content] | None
    columns: list[Column]
    values: list[ChosenColumn]
    rows: Rows
    locale: Locale | None
    group_labels: list[Content]  # Of the columns that make the groups.
    group_positions: list[int]  # Where those are printed, unless headings take their place.
    total_functions: dict[int, str]  # By the position of their column.
    has_proposed_groups: bool  # They only spare repeated labels: they get no subtotals, and need no order.
    groups: list[tuple[str, Column, ChosenColumn]]  # The columns that make the groups, each with its name.


def select(options: TableOptions, source: Source, name: str, log: Log) -> Selection:
    indexes, all_names = _filled_columns(source), list(source.names)
    listed: Any = options.columns if isinstance(options.columns, tuple) else None
    by_index: dict[int, Column] = {}
    if listed is not None:
        with located("columns"):
            indexes = indexes if len(listed) == len(indexes) else list(range(len(all_names)))
            by_index = dict(zip(indexes, one_each(listed, len(indexes), spread=False), strict=True))
        for index, column in by_index.items():
            all_names[index] = all_names[index] or plain_text(column.label or "")
    names = qualified_names(source, all_names, indexes)
    with located("group_by"):
        group_indexes = [indexes[column_index(key, names)] for key in options.group_by or ()]
    has_proposed_groups = bool(source.groups) and not options.group_by and options.select is None
    if has_proposed_groups:
        group_indexes = [index for index in source.groups if index in indexes]
        options = changed(options, group_style=source.group_style)
    by_source = dict(zip(indexes, names, strict=True))
    if options.select is not None:
        with located("select"):
            indexes = [indexes[column_index(key, names)] for key in options.select]
    missing = [index for index in group_indexes if index not in indexes]
    if options.group_style == "column":
        indexes = [*missing, *indexes]
        shown = len(indexes)
    else:  # The columns that became headings go last, where options can still name them.
        kept = [index for index in indexes if index not in group_indexes]
        options = _without_columns(options, [index in group_indexes for index in indexes])
        indexes, shown = [*kept, *group_indexes], len(kept)
    if not shown:
        raise FoliotabError("the headings leave no column to print", "Use --group-style column", "group_by")
    check_column_count(shown, "")
    names = [by_source[index] for index in indexes]
    columns = _gather(options, names, [by_index.get(index, Column()) for index in indexes], shown)
    fixed = [[name for name in vars(Area()) if getattr(column, name) is not None] for column in columns]
    for at, index in enumerate(indexes):
        proposed = vars(source.column_looks.get(index, Area()))
        unset = {name: value for name, value in proposed.items() if getattr(columns[at], name) is None}
        columns[at] = replace(columns[at], **unset) if unset else columns[at]
    with located("locale"):
        locale = Locale(options.locale) if options.locale else None
    values, floats = [], FloatColumns(source.rows)
    for number, (index, column) in enumerate(zip(indexes, columns, strict=True), 1):
        place = f"column {number}" + (f" ({names[number - 1][:40]!r})" if names[number - 1] else "")
        reader = ColumnReader(source, index, options.decimal_mark, locale, log, f"{name}, {place}", floats)
        spec = column.format
        if spec == PICTURE_FORMAT:
            folder = _folder_of(options.data, source)
            spec = PictureColumn(folder, options.outside_pictures, column.width not in (None, "auto"))
        formatter = Formatter(
            spec, reader, locale, options.missing if column.missing is None else column.missing
        )
        negative = [When(below=0, color=options.negative_color)] if options.negative_color else []
        is_verbatim = source.is_text and formatter.keeps_text
        conditions = [*negative, *_listed(column.when)]
        values.append(
            ChosenColumn(index, place, reader, formatter, conditions, is_verbatim, fixed[number - 1])
        )
    labels = [
        (source.labels or source.names)[index] if each.label is None else each.label
        for index, each in zip(indexes, columns, strict=True)
    ]
    groups = [indexes.index(index) for index in group_indexes]
    with located("total"):
        totals = _total_functions(options.total or (), names[:shown])
    chosen = ChosenRows(
        source.rows,
        values[:shown],
        [values[each] for each in groups],
        [values[each] for each in totals],
        {number for number, _ in options.cells or ()},
        name,
    )
    rows: Rows = chosen if chosen.is_verbatim else Spool(name, iter(chosen))
    return Selection(
        names[:shown],
        labels[:shown] if source.labelled or any(column.label is not None for column in columns) else None,
        columns[:shown],
        values[:shown],
        rows,
        locale,
        [labels[each] for each in groups],
        groups if options.group_style == "column" else [],
        totals,
        has_proposed_groups,
        [(names[each], columns[each], values[each]) for each in groups],
    )


def _total_functions(given: Any, names: list[str]) -> dict[int, str]:
    """A column's own name wins over its reading as COLUMN=FUNCTION."""
    functions: dict[int, str] = {}
    for key in given:
        function = given[key] if isinstance(given, Mapping) else "sum"
        if not isinstance(given, Mapping) and "=" in str(key) and not has_column(key, names):
            key, _, function = key.rpartition("=")
            function = check_total_function(function)
        if functions.setdefault(column_index(key, names), function) != function:
            raise FoliotabError(
                f"the column {key!r} is given two functions", "Choose one, or select it twice"
            )
    return functions


def _without_columns(options: TableOptions, hidden: list[bool]) -> TableOptions:
    """A list with a value for each column may still count those that became headings."""
    for option in ("widths", "align", "valign"):
        if (values := getattr(options, option)) and len(values) == len(hidden):
            kept = [value for value, gone in zip(values, hidden, strict=True) if not gone]
            options = changed(options, **{option: kept})
    return options


def _folder_of(data: object, source: Source) -> Path:
    """That of the input's file, or else the current one."""
    if isinstance(data, str | PathLike):
        return Path(data).parent
    return Path(source.name).parent if source.is_file and Path(source.name).is_file() else Path()


def _listed(conditions: Any) -> list[When]:
    return list(conditions or ())


def _filled_columns(source: Source) -> list[int]:
    """A file's columns with neither name nor text come from margins and trailing separators."""
    blank = {index for index, name in enumerate(source.names) if not name and source.is_file}
    if blank:
        for batch in source.rows:
            blank = {
                index
                for index in blank
                if not any(
                    str(value or "").strip() or value == 0
                    for value in ValueColumn.of(batch.columns[index]).values
                )
            }
            if not blank:
                break
    return [index for index in range(len(source.names)) if index not in blank] or [0]


def _gather(options: TableOptions, names: list[str], columns: list[Column], shown: int) -> list[Column]:
    """What `columns` says of one column wins over the other options."""
    if isinstance(options.columns, Mapping):
        with located("columns"):
            given: Mapping[Any, Any] = options.columns
            for key, column in given.items():
                columns[column_index(key, names)] = column
    for option, field in (
        ("label", "label"),
        ("format", "format"),
        ("widths", "width"),
        ("align", "align"),
        ("valign", "valign"),
    ):
        values = getattr(options, option)
        with located(option):
            if isinstance(values, Mapping):
                pairs = [(column_index(key, names), value) for key, value in values.items()]
            else:
                pairs = (
                    list(enumerate(one_each(values, shown, option != "widths"))) if values is not None else []
                )
        for index, value in pairs:
            if getattr(columns[index], field) is None:
                columns[index] = replace(columns[index], **{field: value})
    return columns
