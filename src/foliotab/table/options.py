"""Everything that users can ask of a table and its columns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from foliotab.errors import located
from foliotab.model import checks
from foliotab.model.content import Content, Note, Text, as_content, without_notes
from foliotab.model.lengths import PT, Length, column_width, font_size, resolve
from foliotab.model.rows import Area, Cell, ColumnKey, Labels, Row, Rule
from foliotab.model.words import LANGUAGES, Words
from foliotab.readers.text.encoding import check_encoding
from foliotab.table.themes import THEMES
from foliotab.table.values.conditions import When
from foliotab.table.values.formats import Format, check_format

BandOption = str | Text | Row | Rule | Labels | Sequence[object]


@dataclass(frozen=True)
class Column(Area):
    """The label, width and look of a column. The look is for its body cells; heads share the alignment."""

    label: Content | None = None
    _: KW_ONLY
    width: Length | None = None
    format: Format | None = None
    missing: str | None = None
    when: When | Sequence[When] | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.check_fields(
            self,
            label=as_content,
            width=checks.keeping(column_width),
            format=check_format,
            missing=checks.string,
            when=checks.each(_instance(When)),
        )


@dataclass(frozen=True, eq=False)
class TableOptions:
    data: object = field(repr=False)
    _: KW_ONLY
    header: bool | None = None
    header_row: int | None = None
    sheet: str | int | None = None
    encoding: str | None = None
    delimiter: str | None = None

    select: str | Sequence[ColumnKey] | None = None
    label: Mapping[Any, Content] | None = None
    spanner: Mapping[str, str | Sequence[ColumnKey]] | None = None
    format: Mapping[Any, Format] | None = None
    locale: str | None = None
    decimal_mark: str | None = None
    missing: str | None = None
    negative_color: str | None = None

    columns: Mapping[Any, Column | Content] | Sequence[Column | Content] | None = None
    widths: str | Sequence[Length] | None = None
    align: str | Sequence[str] | None = None
    valign: str | Sequence[str] | None = None
    width: Length | None = None
    gaps: str | Sequence[float] | None = None
    position: str = "center"

    theme: str = "book"
    font: str | None = None
    fallback_fonts: str | Sequence[str] | None = None
    font_size: Length | None = None
    direction: str = "ltr"
    row_stretch: float = 1.0
    vertical_rules: str | Sequence[int] | Mapping[int, Rule] | None = None
    hyphenate: str | None = None

    first_head: BandOption | None = None
    head: BandOption | None = None
    last_head: BandOption | None = None
    tail: BandOption | None = None
    last_tail: BandOption | None = None

    caption: Content | None = None
    short_caption: Content | None = None
    caption_position: str = "top"
    caption_label: str | None = None
    caption_number: int | str | None = None
    repeat_caption: bool = False
    continued: str | None = None
    notes: Content | None = None
    last_notes: Content | None = None

    language: str | None = None
    words: Mapping[str, str] | None = None

    group_by: str | Sequence[ColumnKey] | None = None
    group_style: str = "heading"
    group_start_rows: int = 1
    group_end_rows: int = 1
    keep_groups: bool = False
    group_new_page: bool = False
    total: str | Sequence[ColumnKey] | None = None
    carry: bool = True
    page_totals: bool = False
    keys: str | Sequence[ColumnKey] | None = None
    panel_order: str = "across"
    balance: bool = False
    split_rows: bool = False
    last_part_rows: int = 1

    rows: Mapping[int, Row] | None = None
    cells: Mapping[tuple[int, ColumnKey], Cell] | None = None
    break_after: str | int | Sequence[int] | None = None
    keep_with_next: str | int | Sequence[int] | None = None
    take_room: Mapping[int, Length] | None = None
    set_room: Mapping[int, Length] | None = None

    def __post_init__(self) -> None:
        checks.check_fields(
            self,
            language=checks.one_of("language", LANGUAGES),
            words=_mapping(checks.one_of("word", Words._fields), checks.string),
            group_by=_check_keys,
            group_style=checks.one_of("style of groups", ("heading", "column")),
            group_start_rows=_check_row_count,
            group_end_rows=_check_row_count,
            keep_groups=checks.flag,
            group_new_page=checks.flag,
            total=_check_keys,
            carry=checks.flag,
            page_totals=checks.flag,
            keys=lambda value: () if value in ("", (), []) else _check_keys(value),
            panel_order=checks.one_of("order of panels", ("across", "down")),
            balance=checks.flag,
            split_rows=checks.flag,
            last_part_rows=_check_row_count,
            header=checks.flag,
            header_row=checks.ordinal,
            sheet=_check_key,
            encoding=lambda value: check_encoding(checks.string(value)),
            delimiter=_check_delimiter,
            select=_check_keys,
            label=_mapping(_check_key, as_content),
            spanner=_mapping(checks.string, _check_keys),
            format=_mapping(_check_key, check_format),
            locale=checks.string,
            decimal_mark=checks.one_of("decimal mark", (".", ",")),
            missing=checks.string,
            negative_color=checks.color,
            fallback_fonts=checks.each(checks.name_or_path),
            direction=checks.one_of("direction", ("ltr", "rtl")),
            columns=_check_columns,
            widths=checks.each(checks.keeping(column_width)),
            align=checks.each(_or_auto(checks.align)),
            valign=checks.each(checks.valign),
            width=checks.keeping(lambda value: resolve(value, 10 * PT, 100 * PT)),
            gaps=checks.each(checks.factor),
            position=checks.one_of("position", ("left", "center", "right")),
            theme=checks.one_of("theme", THEMES),
            font=checks.name_or_path,
            font_size=checks.keeping(font_size),
            row_stretch=_check_stretch,
            vertical_rules=_check_vertical_rules,
            hyphenate=checks.string,
            caption=as_content,
            short_caption=without_notes,
            caption_position=checks.one_of("position", ("top", "bottom")),
            caption_label=checks.string,
            caption_number=str,
            repeat_caption=checks.flag,
            continued=checks.string,
            notes=_check_notes,
            last_notes=_check_notes,
            rows=_mapping(checks.ordinal, _instance(Row)),
            cells=_mapping(_check_address, _instance(Cell)),
            break_after=checks.each(checks.ordinal),
            keep_with_next=checks.each(checks.ordinal),
            take_room=_mapping(checks.ordinal, checks.signed_length),
            set_room=_mapping(checks.ordinal, checks.length),
        )


def _check_key(value: object) -> ColumnKey:
    return value if isinstance(value, str) else checks.ordinal(value)


def _check_keys(values: object) -> tuple[ColumnKey, ...]:
    if not (keys := checks.each(_check_key)(values)):
        raise checks.expected("at least one column", values)
    return keys


def _check_row_count(value: object) -> int:
    if (count := checks.ordinal(value)) > 1000:
        raise checks.expected("at most 1000", value)
    return count


def _check_delimiter(value: object) -> str:
    delimiter = {"tab": "\t", "\\t": "\t", "space": " "}.get(checks.string(value), checks.string(value))
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise checks.expected("one character, or tab", value)
    return delimiter


def _or_auto(check: checks.Check) -> checks.Check:
    return lambda value: None if value in (None, "auto") else check(value)


def _instance(kind: type) -> checks.Check:
    def check(value: object) -> object:
        if not isinstance(value, kind):
            raise checks.expected(f"a {kind.__name__}", value)
        return value

    return check


def _mapping(check_key: checks.Check, check_value: checks.Check) -> Callable[[Any], dict[Any, Any]]:
    def check(given: object) -> dict[Any, Any]:
        if not isinstance(given, Mapping):
            raise checks.expected("a mapping", given)
        checked = {}
        for key, value in given.items():
            with located(str(key)):
                checked[check_key(key)] = check_value(value)
        return checked

    return check


def _as_column(value: Any) -> Column:
    if isinstance(value, Mapping):
        raise checks.expected("a Column or a label", value)
    return value if isinstance(value, Column) else Column(value)


def _check_columns(value: object) -> object:
    if isinstance(value, list | tuple):
        return tuple(map(_as_column, value))
    return _mapping(_check_key, _as_column)(value)


def _check_address(value: object) -> object:
    if not isinstance(value, tuple) or len(value) != 2:
        raise checks.expected("a row number and a column", value)
    return checks.ordinal(value[0]), value[1]


def _check_stretch(value: object) -> float:
    if not (stretch := checks.factor(value)):
        raise checks.expected("a number above 0", value)
    return stretch


def _check_notes(value: object) -> tuple[Content, ...]:
    """Each note is a paragraph. A Note brings its own mark, as in a legend."""

    def check(note: object) -> Content:
        if isinstance(note, Note):
            return (Text(note.mark, script="super"), " ", note.content) if note.mark else note.content
        return without_notes(note)

    return tuple(map(check, value if isinstance(value, list | tuple) else [value]))


def _boundary(value: object) -> int:
    return 0 if value in (0, "0") else checks.ordinal(value)


def _check_vertical_rules(value: object) -> object:
    if isinstance(value, str) and value[:1].isalpha():
        return checks.one_of("set of vertical rules", ("all", "inner", "outer", "none"))(value)
    if isinstance(value, Mapping):
        return _mapping(_boundary, _instance(Rule))(value)
    return checks.each(_boundary)(value)
