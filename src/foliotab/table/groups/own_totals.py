"""Finds the rows of a source that are totals already, so that they are not added up again."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from foliotab.model.batch import Batch
from foliotab.model.content import plain_text
from foliotab.model.joined_texts import join_texts
from foliotab.model.patterns import lazy_pattern
from foliotab.model.rows import content_of
from foliotab.report import Log
from foliotab.table.values.amounts import EXACT

_SURE_WORDS = """total totals subtotal sub-total sum gesamt gesamtsumme summe zwischensumme insgesamt totale
totaal totaux sous-total suma soma summa celkem razem итого всего 合計 合计 总计 計"""
_WORDS = [*_SURE_WORDS.split(), "all", "overall", "grand"]  # These may just as well be names.
_SPELLINGS = sorted({form(word) for word in _WORDS for form in (str.lower, str.capitalize, str.upper)})
_OPENINGS = "".join(sorted({spelling[0] for spelling in _SPELLINGS}))  # They rule most texts out quickly.
_LABEL = lazy_pattern(rf"\0 *+(?=[{_OPENINGS}])(?:{'|'.join(map(re.escape, _SPELLINGS))})\b[^\0]*")
_PIVOT_LABEL = lazy_pattern(r"\0[^\0]{1,40} Total(?=\0)")  # As in "North Total".
_ONLY_LABEL = lazy_pattern(rf"(?i) *(?:grand )?(?:{'|'.join(map(re.escape, _SURE_WORDS.split()))})\W*")
_LATEST_TOTALS = 50
_MOST_DOUBTFUL = 1000  # As many again are kept of those that will get a warning.


def _labels_among(texts: Sequence[str]) -> set[str]:
    joined = f"\0{join_texts(texts)}\0"
    found = _LABEL.findall(joined) + (_PIVOT_LABEL.findall(joined) if " Total\0" in joined else [])
    return {match[1:] for match in found}


class _Labelled(NamedTuple):
    index: int  # type: ignore[assignment]
    label: str
    amounts: list[Decimal]


class OwnTotals:
    """A row is one by its label, and by an amount that is the sum of the rows above or of all others."""

    def __init__(self, positions: Sequence[int], name: str, log: Log) -> None:
        self.rows: set[int] = set()  # From 0.
        self._positions = positions  # Of the columns with amounts.
        self._name = name
        self._log = log
        self._sums = [Decimal(0)] * len(positions)  # Of the rows so far that are no totals.
        self._starts = [self._sums]  # Those at the start, and at the latest totals.
        self._count = 0
        self._doubtful: list[_Labelled] = []

    def add(self, batch: Batch) -> None:
        done = 0
        for offset, label in sorted(dict(self._labelled_rows(batch)).items()):
            self._add_up(batch, done, offset)
            amounts = [EXACT.scaleb(int(each.units[offset]), -each.places) for each in batch.amounts]
            row = _Labelled(batch.start + offset, label, amounts)
            done = offset
            if any(self._is_sum(row, start) for start in self._starts):
                done += 1
                self._leave_out(row)
                self._starts = [self._starts[0], *self._starts[1:][-_LATEST_TOTALS:], self._sums]
            elif len(self._doubtful) < _MOST_DOUBTFUL * (2 if _ONLY_LABEL.fullmatch(label) else 1):
                self._doubtful.append(row)
        self._add_up(batch, done, len(batch))

    def finish(self) -> None:
        """The total of all rows may also stand first, or anywhere once they are sorted."""
        of_all = next((row for row in self._doubtful if self._is_sum(row, row.amounts)), None)
        if of_all:
            self._leave_out(of_all)
        for row in self._doubtful:
            if row is not of_all and _ONLY_LABEL.fullmatch(row.label):
                cause = (
                    f"{row.label!r} may be a total, but is not the sum of the rows above, so it is added up"
                )
                remedy = "Remove that row, or leave out --total"
                self._log.warn(cause, remedy, self._place(row), once=(self._name, "total"))

    def _leave_out(self, row: _Labelled) -> None:
        if not self.rows:
            self._log.remark(
                f"{self._place(row)}: {row.label!r} is a total already, so rows like it are not added up."
            )
        self.rows.add(row.index)

    def _place(self, row: _Labelled) -> str:
        return f"{self._name}, row {row.index + 1}"

    def _labelled_rows(self, batch: Batch) -> Iterator[tuple[int, str]]:
        columns = [column for place, column in enumerate(batch.text_columns) if place not in self._positions]
        for column in (*columns[:3], *batch.keys):
            if labels := _labels_among(column.texts):
                places = [place for place, text in enumerate(column.texts) if text in labels]
                yield from (
                    (at, column[at]) for at in np.flatnonzero(np.isin(column.indexes, places)).tolist()
                )
        for offset, row in batch.rich.items():
            label = next(filter(None, (plain_text(content_of(cell)) for cell in row.cells)), "")
            if _labels_among([label]):
                yield offset, label

    def _add_up(self, batch: Batch, start: int, stop: int) -> None:
        self._sums = [
            EXACT.add(before, EXACT.scaleb(int(amounts.units[start:stop].sum()), -amounts.places))
            for before, amounts in zip(self._sums, batch.amounts, strict=True)
        ]
        self._count += stop - start

    def _is_sum(self, row: _Labelled, less: Sequence[Decimal]) -> bool:
        """Of the rows so far, less these amounts. Rounded amounts may miss their total by a little."""
        for own, so_far, other in zip(row.amounts, self._sums, less, strict=True):
            slack = min(EXACT.scaleb(self._count // 2, int(own.as_tuple().exponent)), abs(own) / 1000)
            if own and abs(so_far - other - own) <= slack:
                return True
        return False
