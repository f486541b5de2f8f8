"""Adds up a column exactly, and shows the sums like its values."""

from collections.abc import Iterable
from decimal import Decimal
from itertools import groupby

import numpy as np

from foliotab.model.batch import Amounts, Rows
from foliotab.model.content import Content, as_content, plain_text
from foliotab.model.numbers import Number, decimal_mark_of, parse_number
from foliotab.model.rows import Cell
from foliotab.model.values import Shown, as_text
from foliotab.report import Log
from foliotab.table.values.amounts import EXACT, INT64_LIMIT
from foliotab.table.values.chosen import ChosenColumn


class Total:
    """Sums are whole numbers of the column's smallest decimal place."""

    def __init__(
        self, column: ChosenColumn, position: int, slot: int, rows: Rows, name: str, log: Log
    ) -> None:
        self.position = position
        self._column = column
        self._style = _Style(column)
        self._places = 0
        gains = losses = Decimal(0)
        for batch in rows:
            units, places, examples = batch.amounts[slot]
            self._places = max(self._places, places)
            gains = EXACT.add(gains, EXACT.scaleb(int(units[units > 0].sum()), -places))
            losses = EXACT.add(losses, EXACT.scaleb(int(units[units < 0].sum()), -places))
            for value in examples:
                self._style.learn(value)
        if len(found := self._style.units) > 1:
            cause = f"the total adds up amounts in {' and '.join(sorted(found)[:3])}"
            log.warn(cause, "Convert them to one unit", f"{name}, {column.place}")
        # Every sum of some of the amounts lies between these two.
        extremes = [int(EXACT.scaleb(each, self._places)) for each in (gains, losses)]
        self._fits_int64 = max(10**self._places, extremes[0] - extremes[1]) < INT64_LIMIT
        self.widest = max(map(self.show, extremes), key=len)

    def running_sums(self, amounts: Amounts, before: int) -> list[int]:
        """For each row of a batch, the sum up to and with it."""
        factor = 10 ** (self._places - amounts.places)
        units = amounts.units if self._fits_int64 else amounts.units.astype(object)
        sums: list[int] = (np.cumsum(units * factor) + before).tolist()
        return sums

    def show(self, amount: int) -> str:
        value, formatter = EXACT.scaleb(amount, -self._places), self._column.formatter
        if callable(formatter.spec):
            made = formatter(value)
            return plain_text(as_content(made.content if isinstance(made, Cell) else made))
        if formatter.has_number_spec:
            text = formatter.number(Number(value, *self._style.affixes))
        else:
            text = self._style.show(value)
        return text.replace(" ", "\u00a0")


class _Style:
    """How the column writes its numbers."""

    def __init__(self, column: ChosenColumn) -> None:
        self.units: set[str] = set()
        self.affixes = ("", "")
        self._column = column
        self._places = 0
        self._mark, self._group, self._negative = ".", "", "-"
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

    def show(self, value: Decimal) -> str:
        if self._is_percent:
            value = EXACT.scaleb(value, 2)
        rounded = EXACT.quantize(value, Decimal(1).scaleb(-self._places))
        digits = f"{rounded.copy_abs():,f}".translate({ord(","): self._group, ord("."): self._mark})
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
