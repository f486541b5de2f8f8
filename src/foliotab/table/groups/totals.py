"""Sums a column up exactly, and shows the result like its values."""

from collections.abc import Iterable, Set
from decimal import ROUND_HALF_UP, Context, Decimal
from itertools import groupby
from typing import Any

import numpy as np

from foliotab.model.batch import Batch
from foliotab.model.content import Content, Text, as_content, plain_text
from foliotab.model.numbers import Number, decimal_mark_of, parse_number
from foliotab.model.rows import Cell, content_of, spanned
from foliotab.model.totals import Tally
from foliotab.model.values import Shown, as_text
from foliotab.report import Log
from foliotab.table.groups.own_totals import OwnTotals
from foliotab.table.selection import Selection
from foliotab.table.values.amounts import EXACT
from foliotab.table.values.chosen import ChosenColumn

_MEAN = Context(prec=40, rounding=ROUND_HALF_UP)


def survey_totals(selection: Selection, name: str, negative_color: str | None, log: Log) -> list["Total"]:
    """Reads the rows once, for all totals."""
    own = OwnTotals(list(selection.total_functions), name, log)
    totals = [
        Total(selection.values[position], position, slot, function, own.rows, negative_color)
        for slot, (position, function) in enumerate(selection.total_functions.items())
    ]
    for batch in selection.rows if totals else ():
        for total in totals:
            total.learn(batch)
        own.add(batch)
    own.finish()
    for total in totals:
        total.warn_of_units()
    return totals


class Total:
    """Amounts are whole numbers of the column's smallest decimal place."""

    def __init__(
        self,
        column: ChosenColumn,
        position: int,
        slot: int,
        function: str,
        left_out: Set[int],
        negative_color: str | None,
    ) -> None:
        self.position = position
        self.function = function
        self._column = column
        self._slot = slot
        self._left_out = left_out  # Rows from 0.
        self._negative_color = negative_color
        self._style = _Style(column)
        self._places = self._count = 0
        self._gains = self._losses = Decimal(0)
        self._longest = ""

    def learn(self, batch: Batch) -> None:
        units, places, examples, _, error, are_moments = batch.amounts[self._slot]
        if error and (
            self.function in ("sum", "mean") or (self.function in ("min", "max") and not are_moments)
        ):
            raise error
        self._count += len(batch)
        self._places = max(self._places, places)
        self._gains = EXACT.add(self._gains, EXACT.scaleb(int(units[units > 0].sum()), -places))
        self._losses = EXACT.add(self._losses, EXACT.scaleb(int(units[units < 0].sum()), -places))
        if self._picks:
            self._longest = max([self._longest, *self._texts(batch)], key=len)
        for value in examples if self.function in ("sum", "mean") else ():
            self._style.learn(value)

    def warn_of_units(self) -> None:
        if len(found := self._style.units) > 1:
            cause = f"the total adds up amounts in {' and '.join(sorted(found)[:3])}"
            self._column.reader.warn(cause, "Convert them to one unit")

    @property
    def widest(self) -> str:
        if self._picks:
            return self._longest
        # Every sum of some of the amounts lies between these two.
        extremes = [int(EXACT.scaleb(each, self._places)) for each in (self._gains, self._losses)]
        count = self._count if self.function == "count" else 1
        return max((self.show(Tally(count, each)) for each in extremes), key=len)

    @property
    def _picks(self) -> bool:
        """Whether the total is one of the cells."""
        return self.function not in ("sum", "mean", "count")

    def _texts(self, batch: Batch) -> list[str]:
        column = batch.text_columns[self.position]
        texts = list(column)
        for offset, content in column.exceptions.items():
            texts[offset] = plain_text(content)
        for offset, row in batch.rich.items():
            cells = (cell for start, _, cell in spanned(row, len(batch.columns)) if start == self.position)
            texts[offset] = plain_text(content_of(next(cells, "")))
        return texts

    def values(self, batch: Batch) -> list[Any]:
        """What each row gives to the total, as `tally_of` takes it."""
        amounts = batch.amounts[self._slot]
        factor = 10 ** (self._places - amounts.places)
        values: list[Any] = (amounts.units if factor == 1 else amounts.units.astype(object) * factor).tolist()
        if self._picks:
            values = list(zip(values, self._texts(batch), strict=True))
        own = (row - batch.start for row in self._left_out if 0 <= row - batch.start < len(batch))
        for offset in (*np.flatnonzero(amounts.is_missing).tolist(), *own):
            values[offset] = None
        return values

    def color(self, tally: Tally) -> str | None:
        if not (self._negative_color and tally.count) or self.function == "count":
            return None
        is_negative = (tally.value[0] if self._picks else tally.value) < 0
        return self._negative_color if is_negative and self._column.reader.holds_numbers else None

    def content(self, tally: Tally) -> Content:
        color = self.color(tally)
        return Text(self.show(tally), color=color) if color else self.show(tally)

    def show(self, tally: Tally) -> str:
        if self.function == "count":
            return str(tally.count)
        if self.function != "sum" and not tally.count:
            return ""
        if self._picks:
            return str(tally.value[1])
        value, formatter = EXACT.scaleb(tally.value, -self._places), self._column.formatter
        if self.function == "mean":
            value = _MEAN.divide(value, tally.count)
            value = EXACT.to_integral_value(value) if formatter.needs_whole_numbers else value
        if callable(formatter.spec):
            made = formatter(value)
            return plain_text(as_content(made.content if isinstance(made, Cell) else made))
        if formatter.has_number_spec:
            text = formatter.number(Number(value, *self._style.affixes))
        else:
            text = self._style.show(value, least_places=2 * (self.function == "mean"))
        return text.replace(" ", "\u00a0")


class _Style:
    """How the column writes its numbers."""

    def __init__(self, column: ChosenColumn) -> None:
        self.units: set[str] = set()
        self.affixes = ("", "")
        self._column = column
        self._places = 0
        self._mark, self._group, self._negative = "", "", "-"
        self._is_percent = False

    def learn(self, value: object) -> None:
        column = self._column
        text = value if isinstance(value, str) else as_text(value)
        mark = decimal_mark_of(text)
        if mark == "?":
            mark = column.reader.decimal_mark if type(value) is str else "."
        number = parse_number(text, mark or ".")
        if number is None:
            return
        self._places = max(self._places, -int(number.value.as_tuple().exponent))
        self._mark = (column.formatter.decimal_mark if not isinstance(value, str) else mark) or self._mark
        self._group = number.group or self._group
        self._negative = number.negative or self._negative
        # A spreadsheet holds 5% as 0.05.
        self._is_percent = isinstance(value, Shown) and number.suffix.endswith("%")
        if (unit := (number.prefix + number.suffix).strip()) and len(self.units) < 9:
            self.units.add(unit)
            self.affixes = (number.prefix, number.suffix) if len(self.units) == 1 else ("", "")

    def show(self, value: Decimal, least_places: int) -> str:
        own = self._column.formatter.float_places()
        places = max(least_places, self._places if own is None else own)
        if self._is_percent:
            value = EXACT.scaleb(value, 2)
        rounded = EXACT.quantize(value, Decimal(1).scaleb(-places))
        mark = self._mark or ("," if self._group == "." else self._column.formatter.decimal_mark)
        digits = f"{rounded.copy_abs():,f}".translate({ord(","): self._group, ord("."): mark})
        text = digits.join(self.affixes)
        if rounded >= 0:
            return text
        return {"(": f"({text})", "trailing": f"{text}-"}.get(self._negative, f"{self._negative}{text}")


def total_cells(
    label: Content, sums: Iterable[tuple[int, Content]], count: int, merges: bool, align: str
) -> list[Cell]:
    """The label takes the first run of columns that have no sum. With `merges`, so does each empty run."""
    by_column = dict(sums)
    cells: list[Cell] = []
    for has_sum, run in groupby(range(count), by_column.__contains__):
        columns = list(run)
        if has_sum:
            cells += [Cell(by_column[column]) for column in columns]
        elif merges or label:
            cells.append(Cell(label, colspan=len(columns), align=align))
            label = ""
        else:
            cells += [Cell("", align=align)] * len(columns)
    if label:  # Every column has a sum.
        cells[0] = Cell((label, "\n", cells[0].content))
    return cells
