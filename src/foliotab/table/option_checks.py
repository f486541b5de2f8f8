"""The checks that only a table's options need. Each returns the value to keep."""

from collections.abc import Mapping

from foliotab.model import checks
from foliotab.model.content import Content, Note, Text, without_notes
from foliotab.model.rows import ColumnKey, Rule
from foliotab.model.totals import FUNCTIONS


def check_column_list(values: object) -> tuple[ColumnKey, ...]:
    if not (keys := checks.each(checks.name_or_number)(values)):
        raise checks.expected("at least one column", values)
    return keys


def check_column_list_or_empty(values: object) -> tuple[ColumnKey, ...]:
    return () if values in ("", (), []) else check_column_list(values)


def check_row_count(value: object) -> int:
    if (count := checks.ordinal(value)) > 1000:
        raise checks.expected("at most 1000", value)
    return count


def check_delimiter(value: object) -> str:
    delimiter = {"tab": "\t", "\\t": "\t", "space": " "}.get(checks.string(value), checks.string(value))
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise checks.expected("one character, or tab", value)
    return delimiter


def check_align_or_auto(value: object) -> str | None:
    return None if value in (None, "auto") else checks.align(value)


def check_address(value: object) -> object:
    if not isinstance(value, tuple) or len(value) != 2:
        raise checks.expected("a row number and a column", value)
    return checks.ordinal(value[0]), value[1]


def check_stretch(value: object) -> float:
    if not (stretch := checks.factor(value)):
        raise checks.expected("a number above 0", value)
    return stretch


def check_notes(value: object) -> tuple[Content, ...]:
    """Each note is a paragraph. A Note brings its own mark, as in a legend."""

    def check(note: object) -> Content:
        if isinstance(note, Note):
            return (Text(note.mark, script="super"), " ", note.content) if note.mark else note.content
        return without_notes(note)

    return tuple(map(check, value if isinstance(value, list | tuple) else [value]))


def _boundary(value: object) -> int:
    return 0 if value in (0, "0") else checks.ordinal(value)


def check_vertical_rules(value: object) -> object:
    if isinstance(value, str) and value[:1].isalpha():
        return checks.one_of("set of vertical rules", ("all", "inner", "outer", "none"))(value)
    if isinstance(value, Mapping):
        return checks.mapping(_boundary, checks.instance(Rule))(value)
    return checks.each(_boundary)(value)


def check_header_rows(value: object) -> int | tuple[int, ...]:
    rows = checks.each(checks.ordinal)(value)
    if not rows or rows != tuple(range(rows[0], rows[0] + len(rows))):
        raise checks.expected("one row, or several that follow each other as in 4,5", value)
    return rows if len(rows) > 1 else int(rows[0])


def check_sheets(value: object) -> object:
    """A name may have commas in it, so only a list is several."""
    sheets = tuple(map(checks.name_or_number, value if isinstance(value, list | tuple) else [value]))
    if not sheets:
        raise checks.expected("at least one sheet", value)
    return sheets if len(sheets) > 1 else sheets[0]


check_total_function = checks.one_of("function of a total", FUNCTIONS)


def check_totals(value: object) -> object:
    if isinstance(value, Mapping):
        return checks.mapping(checks.name_or_number, check_total_function)(value)
    return check_column_list(value)


def check_head_angle(value: object) -> float:
    if not 0 <= (degrees := checks.factor(value)) <= 90 or 0 < degrees < 30:
        raise checks.expected("an angle from 30 to 90 degrees", value)
    return degrees
