"""Builds the three heads and two tails from the options and the theme."""

from collections.abc import Sequence
from dataclasses import replace

from foliotab.errors import located, too_many_cells
from foliotab.model import checks
from foliotab.model.content import Content, Note, Text, as_content, with_fields
from foliotab.model.plan import Band
from foliotab.model.rows import LABELS, Cell, EdgedCell, Labels, Row, Rule, as_rules, span_of, spanned
from foliotab.model.spans import SpanTracker
from foliotab.table.columns import with_column_numbers
from foliotab.table.themes import Theme
from foliotab.table.values.formats import Formatter

PART_FIELDS = ("part", "parts")


class BandBuilder:
    def __init__(
        self,
        theme: Theme,
        names: Sequence[str],
        labels: Sequence[Row | Rule],
        formatters: Sequence[Formatter],
    ) -> None:
        self._formatters = formatters
        self._theme = theme
        self._names = names
        self._labels = labels

    def head(self, option: str, given: object) -> Band:
        """A text stands above the usual head. Rows replace the labels."""
        theme = self._theme
        if given is None or isinstance(given, str | Text):
            return (*self._remark(given, "left"), *self.head(option, [LABELS]))
        items = [
            replace(
                item,
                bold=item.bold is not False,
                valign=item.valign or "bottom",
                fill=item.fill or theme.head_fill,
            )
            if isinstance(item, Row)
            else item
            for item in self._items(option, given)
        ]
        return self._ruled(items, theme.top_rule, theme.inner_rule) if items else _present(theme.top_rule)

    def tail(self, option: str, given: object) -> Band:
        """A text stands under the closing rule. Rows stand above it."""
        theme = self._theme
        if given is None or isinstance(given, str | Text):
            return (*_present(theme.bottom_rule), *self._remark(given, "right"))
        items = [
            self._formatted(item) if isinstance(item, Row) else item for item in self._items(option, given)
        ]
        return (
            self._ruled(items, theme.inner_rule, theme.bottom_rule) if items else _present(theme.bottom_rule)
        )

    def _formatted(self, row: Row) -> Row:
        """A real number or date is shown like those of its column, the last one if it spans several."""
        cells = []
        for _, stop, cell in spanned(row, len(self._names)):
            format_within = self._formatters[stop - 1].format_within
            if isinstance(cell, Cell):
                cells.append(replace(cell, content=format_within(as_content(cell.content))))
            else:
                cells.append(format_within(as_content(cell)))  # type: ignore[arg-type]
        return replace(row, cells=cells)

    def _remark(self, text: Content | None, align: str) -> Band:
        if not text:
            return ()
        content = with_fields(text, PART_FIELDS)
        return (Row([EdgedCell(content, colspan=len(self._names), align=align, italic=True, size="0.9em")]),)

    def _ruled(self, items: list[Row | Rule], opening: Rule | None, closing: Rule | None) -> Band:
        """Add the theme's rules where the user has drawn none."""
        band: list[Row | Rule] = []
        for item in items:
            if isinstance(item, Row) and (not band or isinstance(band[-1], Row)):
                band += _present(self._theme.row_rule if band else opening)
            band.append(item)
        return (*band, *_present(closing if isinstance(band[-1], Row) else None))

    def _items(self, option: str, given: object) -> list[Row | Rule]:
        with located(option):
            if isinstance(given, Row | Rule | Labels):
                given = [given]
            if not isinstance(given, list | tuple):
                raise checks.expected("a string, or a list of rows and rules", given)
            if len(given) > 1 and not any(
                isinstance(item, Row | Rule | Labels | list | tuple) for item in given
            ):
                given = [given]  # A flat list of cells is one row.
            spans, width = SpanTracker(), len(self._names)
            return [
                with_column_numbers(item, self._names)
                if isinstance(item, Rule)
                else spans.follow(item, width)
                for entry in given
                for item in self._expanded(entry)
            ]

    def _expanded(self, entry: object) -> Sequence[Row | Rule]:
        if entry is LABELS:
            return self._labels
        if isinstance(entry, Rule):
            return [entry]
        if isinstance(entry, str | Text | Note):
            entry = [Cell(entry, colspan=len(self._names))]
        row = entry if isinstance(entry, Row) else Row(entry if isinstance(entry, list | tuple) else [entry])
        if (count := sum(map(span_of, row.cells))) > len(self._names):
            raise too_many_cells(count, len(self._names), "Remove a cell or shorten a span")
        bare = replace(row, cells=list(map(_with_part_fields, row.cells)), rule_before=(), rule_after=())
        return [*as_rules(row.rule_before), bare, *as_rules(row.rule_after)]


def _with_part_fields(cell: object) -> object:
    if isinstance(cell, Cell):
        return replace(cell, content=with_fields(as_content(cell.content), PART_FIELDS))
    return with_fields(as_content(cell), PART_FIELDS)


def _present(rule: Rule | None) -> tuple[Rule, ...]:
    return (rule,) if rule else ()
