"""Everything that users can ask of a table and its columns."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY
from typing import Any

from foliotab.model import checks
from foliotab.model.content import Content, Text, as_content, without_notes
from foliotab.model.lengths import PT, Length, column_width, font_size, resolve
from foliotab.model.rows import Area, Cell, ColumnKey, Labels, Row, Rule
from foliotab.model.words import LANGUAGES, Words
from foliotab.options import flags
from foliotab.options.declaration import Checked, option, option_class
from foliotab.options.sections import (
    BREAKS,
    CAPTIONS,
    COLUMNS,
    EDITS,
    GROUPS,
    HEADS,
    LOOK,
    PANELS,
    READING,
    VALUES,
    WORDS,
)
from foliotab.readers.text.encoding import check_encoding
from foliotab.table.option_checks import (
    check_address,
    check_align_or_auto,
    check_column_list,
    check_column_list_or_empty,
    check_delimiter,
    check_head_angle,
    check_header_rows,
    check_notes,
    check_row_count,
    check_sheets,
    check_stretch,
    check_totals,
    check_vertical_rules,
)
from foliotab.table.themes import THEMES
from foliotab.table.values.conditions import When
from foliotab.table.values.formats import Format, check_format

BandOption = str | Text | Row | Rule | Labels | Sequence[object]


@option_class()
class Column(Area):
    """The label, width and look of a column. The look is for its body cells; heads share the alignment."""

    label: Content | None = option(default=None, check=as_content, toml="content")
    """The text of its head. By default its name."""

    _: KW_ONLY

    width: Length | None = option(default=None, check=checks.keeping(column_width))
    """`auto`, a length, a percentage or a share such as `2fr`, padding included."""

    format: Format | None = option(default=None, check=check_format)
    """How its values print, as in `,.2f` or `%d.%m.%Y`, or a function from a value to its text."""

    missing: str | None = option(default=None, check=checks.string)
    """The text for a missing value. By default the table's."""

    when: When | Sequence[When] | None = option(
        default=None, check=checks.each(checks.instance(When)), toml="conditions"
    )
    """A When or a list of them: looks that depend on a cell's value."""


def _as_column(value: Any) -> Column:
    if isinstance(value, Mapping):
        raise checks.expected("a Column or a label", value)
    return value if isinstance(value, Column) else Column(value)


def _check_columns(value: object) -> object:
    if isinstance(value, list | tuple):
        return tuple(map(_as_column, value))
    return checks.mapping(checks.name_or_number, _as_column)(value)


@option_class(eq=False)
class TableOptions(Checked):
    """The options of a Table, without the means to write it."""

    data: object = option(toml=None, repr=False)
    """A file, a DataFrame, a cursor, a dict of columns or any rows."""

    _: KW_ONLY

    header: bool | None = option(
        READING,
        default=None,
        check=checks.flag,
        flag=flags.switch(opposite=("--no-header", "The first row is data.")),
    )
    """The first row names the columns."""

    header_row: int | str | Sequence[int] | None = option(
        READING, default=None, check=check_header_rows, flag=flags.value("ROWS")
    )
    """The row of the header, or its rows as in `4,5`. Those above it are the title."""

    sheet: str | int | Sequence[str | int] | None = option(
        READING, default=None, check=check_sheets, flag=flags.repeated("NAME")
    )
    """A workbook's sheet by name or number, or `all`. Several give a table each.

    It also picks a table of an HTML or Markdown file, or a list of a JSON file.
    """

    show_hidden: bool = option(READING, default=False, check=checks.flag, flag=flags.switch())
    """Print the rows and columns that a source hides, or that lie outside a sheet's print area."""

    cell_styles: bool = option(
        READING,
        default=True,
        check=checks.flag,
        flag=flags.switch(
            opposite=("--no-cell-styles", "Drop the source's bold, colours and fills for the theme's.")
        ),
    )
    """Keep the bold, colours, fills and alignment that a workbook, a Styler or a GT gives its cells."""

    encoding: str | None = option(
        READING,
        default=None,
        check=lambda value: check_encoding(checks.string(value)),
        flag=flags.value("NAME"),
    )
    """The encoding of a text file, as in `utf-8` or `cp1252`."""

    delimiter: str | None = option(READING, default=None, check=check_delimiter, flag=flags.value("CHAR"))
    """The character that parts the cells, or `tab` or `space`."""

    decimal_mark: str | None = option(
        READING, default=None, check=checks.one_of("decimal mark", (".", ",")), flag=flags.value("CHAR")
    )
    """Whether `.` or `,` is the decimal mark in numbers such as 1.234."""

    select: str | Sequence[ColumnKey] | None = option(
        VALUES, default=None, check=check_column_list, flag=flags.comma_list("COLUMNS")
    )
    """The columns to print, in this order. Other options number these. By default all."""

    label: Mapping[Any, Content] | None = option(
        VALUES,
        default=None,
        check=checks.mapping(checks.name_or_number, as_content),
        flag=flags.pairs("COLUMN=TEXT"),
        toml="content by key",
    )
    """The text of the head, by column."""

    spanner: Mapping[str, str | Sequence[ColumnKey]] | None = option(
        VALUES,
        default=None,
        check=checks.mapping(checks.string, check_column_list),
        flag=flags.pairs("TEXT=COLUMNS"),
    )
    """Heads over several columns: a list of columns by the text that spans them."""

    format: Mapping[Any, Format] | None = option(
        VALUES,
        default=None,
        check=checks.mapping(checks.name_or_number, check_format),
        flag=flags.pairs("COLUMN=SPEC"),
    )
    """How values print, by column, as in `,.2f`, `#,##0.00`, `%.2f` or `%d.%m.%Y`; `image` for paths of
    pictures.

    In Python a format may be a function from a value to its text.
    """

    outside_pictures: bool = option(VALUES, default=False, check=checks.flag, flag=flags.switch())
    """Let the paths of pictures in the data lead out of the input's folder."""

    locale: str | None = option(VALUES, default=None, check=checks.string, flag=flags.value("NAME"))
    """The locale of formatted numbers and dates, as in `de_DE`."""

    missing: str | None = option(VALUES, default=None, check=checks.string, flag=flags.value("TEXT"))
    """The text for a missing value. By default nothing."""

    negative_color: str | None = option(VALUES, default=None, check=checks.color, flag=flags.value("COLOUR"))
    """The colour of numbers below zero."""

    theme: str = option(LOOK, default="book", check=checks.one_of("theme", THEMES), flag=flags.value("NAME"))
    """`book`, `grid`, `striped` or `plain` (no rules)."""

    font: str | None = option(
        LOOK, default=None, check=checks.name_or_path, flag=flags.value("NAME_OR_FILE"), toml="font"
    )
    """`sans`, `serif`, `mono`, an installed family, a file, or a face of a collection as in `fonts.ttc#2`.
    Default: `sans`."""

    fallback_fonts: str | Sequence[str] | None = option(
        LOOK,
        default=None,
        check=checks.each(checks.name_or_path),
        flag=flags.comma_list("LIST"),
        toml="fonts",
    )
    """Families, files or faces for characters that the font lacks."""

    direction: str = option(
        LOOK, default="ltr", check=checks.one_of("direction", ("ltr", "rtl")), flag=flags.value("WAY")
    )
    """`ltr`, or `rtl` for the first column on the right."""

    font_size: Length | None = option(
        LOOK, default=None, check=checks.keeping(font_size), flag=flags.value("N")
    )
    """The size of the type, in points. By default 9, shrinking to 6 if the table is too wide."""

    row_stretch: float = option(LOOK, default=1.0, check=check_stretch, flag=flags.value("FACTOR"))
    """A factor on the height of a one-line row. No row gets lower than its text."""

    vertical_rules: str | Sequence[int] | Mapping[int, Rule] | None = option(
        LOOK, default=None, check=check_vertical_rules, flag=flags.value("WHERE"), toml="rules by key"
    )
    """`all`, `inner`, `outer`, `none`, or a list of the columns to rule after, where 0 is the left edge.
    By default the theme's.

    Python and a spec file can also give a Rule by column.
    """

    hyphenate: str | None = option(LOOK, default=None, check=checks.string, flag=flags.value("LANGUAGE"))
    """Hyphenate wrapped text in this language, as in `en` or `de`."""

    columns: Mapping[Any, Column | Content] | Sequence[Column | Content] | None = option(
        COLUMNS, default=None, check=_check_columns, toml="columns"
    )
    """A Column or a label, by column or in a list."""

    widths: str | Sequence[Length] | None = option(
        COLUMNS, default=None, check=checks.each(checks.keeping(column_width)), flag=flags.value("LIST")
    )
    """A width for each column, padding included: `auto` (the default), a length, a percentage or a share,
    as in `44pt,auto,30%,1fr`."""

    align: str | Sequence[str] | None = option(
        COLUMNS, default=None, check=checks.each(check_align_or_auto), flag=flags.value("LIST")
    )
    """`left`, `center`, `right`, `justify`, `decimal` or `auto` (the default): one for all columns, or one
    for each."""

    valign: str | Sequence[str] | None = option(
        COLUMNS, default=None, check=checks.each(checks.valign), flag=flags.value("LIST")
    )
    """`top` (the default), `middle` or `bottom`: one for all columns, or one for each."""

    width: Length | None = option(
        COLUMNS,
        default=None,
        check=checks.keeping(lambda value: resolve(value, 10 * PT, 100 * PT)),
        flag=flags.value("LEN"),
    )
    """Stretch the table to this length, or to a percentage of the frame as in `100%`."""

    gaps: str | Sequence[float] | None = option(
        COLUMNS, default=None, check=checks.each(checks.factor), flag=flags.value("WEIGHTS")
    )
    """How the gaps between columns share the stretch, as in `1,0,2`. By default equally.

    Between vertical rules the cells get the stretch, unless this is given.
    """

    position: str = option(
        COLUMNS,
        default="center",
        check=checks.one_of("position", ("left", "center", "right")),
        flag=flags.value("WHERE"),
    )
    """Where the table stands in the frame: `left`, `center` or `right`."""

    rows: Mapping[int, Row] | None = option(
        EDITS, default=None, check=checks.mapping(checks.ordinal, checks.instance(Row)), toml="row edits"
    )
    """Changes to single rows: a Row without cells, by row number."""

    cells: Mapping[tuple[int, ColumnKey], Cell] | None = option(
        EDITS, default=None, check=checks.mapping(check_address, checks.instance(Cell)), toml="cell edits"
    )
    """Changes to single cells: a Cell, by (row, column)."""

    head: BandOption | None = option(HEADS, default=None, flag=flags.value("TEXT"), toml="band")
    """A line above the column labels of every part.

    A list of rows and rules replaces the labels, and `LABELS` in it puts them back.
    """

    first_head: BandOption | None = option(HEADS, default=None, flag=flags.value("TEXT"), toml="band")
    """The head of the first part, if it differs; empty for the labels alone."""

    last_head: BandOption | None = option(HEADS, default=None, flag=flags.value("TEXT"), toml="band")
    """The head of the last of two or more parts, if it differs."""

    tail: BandOption | None = option(HEADS, default=None, flag=flags.value("TEXT"), toml="band")
    """A line under every part but the last.

    It may also be a list of rows and rules.
    """

    last_tail: BandOption | None = option(HEADS, default=None, flag=flags.value("TEXT"), toml="band")
    """A line under the last part.

    It may also be a list of rows and rules.
    """

    rotate_heads: float = option(HEADS, default=0, check=check_head_angle, flag=flags.value("DEGREES"))
    """Turn the column labels by this angle, such as `90` or `45`, so that narrow columns stay narrow."""

    notes: Content | None = option(
        HEADS, default=None, check=check_notes, flag=flags.repeated("TEXT"), toml="content"
    )
    """Notes under every part, each a paragraph."""

    last_notes: Content | None = option(
        HEADS, default=None, check=check_notes, flag=flags.repeated("TEXT"), toml="content"
    )
    """Notes under the last part, each a paragraph."""

    heading: Content | None = option(
        CAPTIONS, default=None, check=without_notes, flag=flags.for_each_table("TEXT"), toml="content"
    )
    """A heading above the table."""

    caption: Content | None = option(
        CAPTIONS, default=None, check=as_content, flag=flags.for_each_table("TEXT"), toml="content"
    )
    """The text of a numbered caption."""

    short_caption: Content | None = option(
        CAPTIONS, default=None, check=without_notes, flag=flags.for_each_table("TEXT"), toml="content"
    )
    """The caption's form for repeats and the list of tables."""

    caption_position: str = option(
        CAPTIONS, default="top", check=checks.one_of("position", ("top", "bottom")), flag=flags.value("WHERE")
    )
    """Where the caption stands: `top` or `bottom`."""

    caption_label: str | None = option(CAPTIONS, default=None, check=checks.string, flag=flags.value("WORD"))
    """The word before the caption's number; empty for no label and no number. Default: `Table`."""

    caption_number: int | str | None = option(CAPTIONS, default=None, check=str, flag=flags.value("N"))
    """The table's number, or any text. Later tables count on from a whole number. By default the next."""

    repeat_caption: bool = option(CAPTIONS, default=False, check=checks.flag, flag=flags.switch())
    """Repeat the caption in every part."""

    continued: str | None = option(CAPTIONS, default=None, check=checks.string, flag=flags.value("TEXT"))
    """What a repeated caption adds. Default: `(continued)`."""

    sort: str | Sequence[ColumnKey] | None = option(
        GROUPS, default=None, check=check_column_list, flag=flags.comma_list("COLUMNS")
    )
    """Sort the rows by these columns, as in `booked,amount:desc`. Missing values come last."""

    group_by: str | Sequence[ColumnKey] | None = option(
        GROUPS, default=None, check=check_column_list, flag=flags.comma_list("COLUMNS")
    )
    """Group runs of rows by these columns; the outermost level first."""

    group_style: str = option(
        GROUPS,
        default="heading",
        check=checks.one_of("style of groups", ("heading", "column")),
        flag=flags.value("STYLE"),
    )
    """`heading` gives each group a heading; `column` keeps its columns and leaves repeated labels blank."""

    group_start_rows: int = option(GROUPS, default=1, check=check_row_count, flag=flags.value("N"))
    """The least rows that stay together at a group's start."""

    group_end_rows: int = option(GROUPS, default=1, check=check_row_count, flag=flags.value("N"))
    """The least rows that stay together at a group's end."""

    keep_groups: bool = option(GROUPS, default=False, check=checks.flag, flag=flags.switch())
    """Keep a group whole if it fits a frame."""

    group_new_page: bool = option(GROUPS, default=False, check=checks.flag, flag=flags.switch())
    """Start each outermost group on a new page."""

    total: str | Sequence[ColumnKey] | Mapping[Any, str] | None = option(
        GROUPS, default=None, check=check_totals, flag=flags.comma_list("COLUMNS")
    )
    """Add up these columns: carried forward, by group, and in all. As in `amount,balance=last`, each may
    name `sum`, `mean`, `count`, `min`, `max`, `first` or `last`.

    Python and a spec file can also give the functions by column.
    """

    carry: bool = option(
        GROUPS,
        default=True,
        check=checks.flag,
        flag=flags.switch(opposite=("--no-carry", "Do not carry totals forward.")),
    )
    """Carry totals forward from part to part."""

    page_totals: bool = option(GROUPS, default=False, check=checks.flag, flag=flags.switch())
    """Add up each part too."""

    keys: str | Sequence[ColumnKey] | None = option(
        PANELS, default=None, check=check_column_list_or_empty, flag=flags.comma_list("COLUMNS")
    )
    """The columns that repeat in each panel. By default the first."""

    panel_order: str = option(
        PANELS,
        default="across",
        check=checks.one_of("order of panels", ("across", "down")),
        flag=flags.value("ORDER"),
    )
    """`across` prints all panels of a part, then the next part; `down` all parts of a panel."""

    language: str | None = option(
        WORDS, default=None, check=checks.one_of("language", LANGUAGES), flag=flags.value("CODE")
    )
    """The language of the fixed words: `en`, `de`, `fr`, `es`, `pt`, `it` or `nl`. By default the locale's,
    or `en`."""

    words: Mapping[str, str] | None = option(
        WORDS,
        default=None,
        check=checks.mapping(checks.one_of("word", Words._fields), checks.string),
        flag=flags.pairs("NAME=TEXT"),
    )
    """Other texts for fixed words, by name, such as `Sum` for `total`."""

    split_rows: bool = option(BREAKS, default=False, check=checks.flag, flag=flags.switch())
    """Let any row split between lines, not only one that is taller than a frame."""

    last_part_rows: int = option(BREAKS, default=1, check=check_row_count, flag=flags.value("N"))
    """The least rows in the last part."""

    balance: bool = option(BREAKS, default=False, check=checks.flag, flag=flags.switch())
    """Make the last page's columns end level."""

    break_after: str | int | Sequence[int] | None = option(
        BREAKS, default=None, check=checks.each(checks.ordinal), flag=flags.comma_list("ROWS")
    )
    """Force a break after these rows, as in `20,45`."""

    keep_with_next: str | int | Sequence[int] | None = option(
        BREAKS, default=None, check=checks.each(checks.ordinal), flag=flags.comma_list("ROWS")
    )
    """Never break after these rows."""

    take_room: Mapping[int, Length] | None = option(
        BREAKS,
        default=None,
        check=checks.mapping(checks.ordinal, checks.signed_length),
        flag=flags.pairs("PART=LEN"),
    )
    """Make parts shorter: a length by part."""

    set_room: Mapping[int, Length] | None = option(
        BREAKS,
        default=None,
        check=checks.mapping(checks.ordinal, checks.length),
        flag=flags.pairs("PART=LEN"),
    )
    """Set the room of parts: a length by part."""
