"""Finds the rows of a source that are totals already, so that they are not added up again."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

import numpy as np

from foliotab.model.batch import Batch
from foliotab.model.content import plain_text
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


def _labels_among(texts: Sequence[str]) -> set[str]:
    joined = "\0".join(["", *texts, ""])
    found = _LABEL.findall(joined) + (_PIVOT_LABEL.findall(joined) if " Total\0" in joined else [])
    return {match[1:] for match in found}


class OwnTotals:
    """A row is one if its label says so, and some amount in it is the sum of the rows above."""

    def __init__(self, positions: Sequence[int], name: str, log: Log) -> None:
        self.rows: set[int] = set()  # From 0.
        self._positions = positions  # Of the columns with amounts.
        self._name = name
        self._log = log
        self._sums = [Decimal(0)] * len(positions)  # Of the rows so far that are no totals.
        self._starts = [self._sums]  # Those at the start, and at the latest totals.
        self._count = 0

    def add(self, batch: Batch) -> None:
        done = 0
        for offset, label in sorted(dict(self._labelled_rows(batch)).items()):
            self._add_up(batch, done, offset)
            is_total = self._is_sum(batch, offset)
            done = offset + is_total
            place = f"{self._name}, row {batch.start + offset + 1}"
            if is_total:
                if not self.rows:
                    self._log.remark(
                        f"{place}: {label!r} is a total already, so rows like it are not added up."
                    )
                self.rows.add(batch.start + offset)
                self._starts = [self._starts[0], *self._starts[1:][-50:], self._sums]
            elif _ONLY_LABEL.fullmatch(label):
                cause = f"{label!r} may be a total, but is not the sum of the rows above, so it is added up"
                self._log.warn(
                    cause, "Remove that row, or leave out --total", place, once=(self._name, "total")
                )
        self._add_up(batch, done, len(batch))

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

    def _is_sum(self, batch: Batch, offset: int) -> bool:
        """Rounded amounts may miss their total by a little."""
        for slot, amounts in enumerate(batch.amounts):
            own = EXACT.scaleb(int(amounts.units[offset]), -amounts.places)
            slack = min(EXACT.scaleb(self._count // 2, -amounts.places), abs(own) / 1000)
            if own and any(abs(self._sums[slot] - start[slot] - own) <= slack for start in self._starts):
                return True
        return False
