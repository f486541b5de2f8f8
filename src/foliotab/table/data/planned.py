"""The data of a table that came as a finished plan, as those of LaTeX do. It has only texts."""

from collections.abc import Iterator, Sequence

from foliotab.model.numbers import parse_number
from foliotab.model.plan import TablePlan
from foliotab.model.rows import Row
from foliotab.table.data.texts import column_texts, row_texts


class PlannedData:
    def __init__(self, plan: TablePlan) -> None:
        self._plan = plan
        self.decimal_mark = plan.decimal_mark
        count = len(plan.columns)
        # A row of one cell across the table is a remark, and labels no column.
        rows = [row for row in plan.first_head if isinstance(row, Row) and len(row.cells) >= min(2, count)]
        labels = zip(*(row_texts(row, count, fills_spans=True) for row in rows), strict=True)
        self.names = [" ".join(" ".join(each).split()) for each in labels] or None

    def rows(self) -> Iterator[Sequence[str]]:
        for batch in self._plan.rows:
            yield from zip(*(map(_as_value, texts) for texts in column_texts(batch)), strict=True)

    def original(self) -> None:
        return None


def _as_value(text: str) -> str:
    """A spreadsheet knows no minus sign but the hyphen."""
    text = text.strip()
    return text.replace("−", "-") if "−" in text and parse_number(text) else text
