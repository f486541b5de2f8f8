"""Adds up a column exactly, and shows the sums like its values."""

from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_UP, Context, Decimal
from typing import Any

from foliotab.errors import FoliotabError, located
from foliotab.model.batch import Rows
from foliotab.model.content import Content, as_content, plain_text
from foliotab.model.numbers import Number, decimal_mark_of, parse_number
from foliotab.model.rows import Cell
from foliotab.model.values import Shown, as_text
from foliotab.report import Log
from foliotab.table.values.reading import is_blank
from foliotab.table.values.rows import ValueColumn

_EXACT = Context(prec=2000, rounding=ROUND_HALF_UP, Emin=MIN_EMIN, Emax=MAX_EMAX)
_REMEMBERED = 20_000


class Total:
    """Amounts are whole numbers of the column's smallest decimal place."""

    def __init__(
        self, column: ValueColumn, position: int, slot: int, rows: Rows, name: str, log: Log
    ) -> None:
        self.position = position
        self._column = column
        self._amounts: dict[str, int] = {}
        self._style = _Style(column)
        self._places = 0
        gains = losses = Decimal(0)
        known: dict[object, Decimal] = {}
        for batch in rows:
            values = batch.amounts[slot]
            is_text = set(map(type, values)) == {str}
            if len(known) > _REMEMBERED or not is_text:
                known.clear()
            for value, count in Counter(values).items() if is_text else ((value, 1) for value in values):
                if not is_text or value not in known:
                    try:
                        number = self._learn(value)
                    except FoliotabError:
                        with located(
                            f"{name}, row {batch.start + list(values).index(value) + 1}, {column.place}"
                        ):
                            raise
                    if is_text:
                        known[value] = number
                else:
                    number = known[value]
                if number > 0:
                    gains = _EXACT.fma(number, count, gains)
                else:
                    losses = _EXACT.fma(number, count, losses)
        if len(units := self._style.units) > 1:
            cause = f"the total adds up amounts in {' and '.join(sorted(units)[:3])}"
            log.warn(cause, "Convert them to one unit", f"{name}, {column.place}")
        # Every sum of some of the amounts lies between these two.
        self.widest = max(
            (self.show(int(_EXACT.scaleb(each, self._places))) for each in (gains, losses)), key=len
        )

    def amounts(self, values: Sequence[Any]) -> list[int]:
        if set(map(type, values)) != {str}:
            return list(map(self._amount, values))
        if len(self._amounts) > _REMEMBERED:
            self._amounts.clear()
        self._amounts.update({value: self._amount(value) for value in set(values).difference(self._amounts)})
        return list(map(self._amounts.__getitem__, values))

    def show(self, amount: int) -> str:
        value, formatter = _EXACT.scaleb(amount, -self._places), self._column.formatter
        if callable(formatter.spec):
            made = formatter(value)
            return plain_text(as_content(made.content if isinstance(made, Cell) else made))
        style = self._style
        text = (
            formatter.number(Number(value, *style.affixes))
            if formatter.has_number_spec
            else style.show(value)
        )
        return text.replace(" ", "\u00a0")

    def _learn(self, value: object) -> Decimal:
        if is_blank(value):
            return Decimal(0)
        number = self._column.reader.number(value).value
        if not number.is_finite() or abs(number.adjusted()) > 400:
            raise FoliotabError(f"{value} cannot be added up", "Mend it")
        self._places = max(self._places, -int(number.as_tuple().exponent))
        self._style.learn(value)
        return number

    def _amount(self, value: object) -> int:
        return (
            0
            if is_blank(value)
            else int(_EXACT.scaleb(self._column.reader.number(value).value, self._places))
        )


class _Style:
    """How the column writes its numbers."""

    def __init__(self, column: ValueColumn) -> None:
        self.units: set[str] = set()
        self.affixes = ("", "")
        self._column = column
        self._places = 0
        self._mark, self._group, self._negative = ".", "", "-"
        self._is_percent = False

    def learn(self, value: object) -> None:
        column = self._column
        text = value if isinstance(value, str) else as_text(value)
        own = decimal_mark_of(text)
        mark = (column.reader.decimal_mark if type(value) is str else ".") if own == "?" else own
        number = parse_number(text, mark or ".")
        if number is None:
            return
        self._places = max(self._places, -int(number.value.as_tuple().exponent))
        self._mark = (column.formatter.decimal_mark if not isinstance(value, str) else mark) or self._mark
        self._group = number.group or self._group
        self._negative = number.negative or self._negative
        self._is_percent = isinstance(value, Shown) and number.suffix.endswith(
            "%"
        )  # A spreadsheet holds 5% as 0.05.
        if (unit := (number.prefix + number.suffix).strip()) and len(self.units) < 9:
            self.units.add(unit)
            self.affixes = (number.prefix, number.suffix) if len(self.units) == 1 else ("", "")

    def show(self, value: Decimal) -> str:
        rounded = _EXACT.quantize(
            _EXACT.scaleb(value, 2 * self._is_percent), Decimal(1).scaleb(-self._places)
        )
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
    for column in range(count):
        if column in by_column:
            cells.append(Cell(by_column[column]))
        elif column and column - 1 not in by_column and (merges or cells[-1].content):
            cells[-1] = Cell(cells[-1].content, colspan=cells[-1].colspan + 1, align=align)
        else:
            cells.append(Cell(label, align=align))
            label = ""
    if label:  # Every column has a sum.
        cells[0] = Cell((label, "\n", cells[0].content))
    return cells
