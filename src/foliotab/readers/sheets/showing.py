"""What a cell shows by its number format, and the value behind that."""

import datetime
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from foliotab.errors import FoliotabError
from foliotab.model.arrays import Integers
from foliotab.model.excel_formats import ExcelFormat, compile_format
from foliotab.model.excel_formats.moments import DAY_ZERO, DAYS_TO_1904, LAST_SERIAL
from foliotab.model.value_column import ValueColumn
from foliotab.model.values import Shown
from foliotab.readers.sheets.rich_text import RichText, Run
from foliotab.readers.sheets.sheet import Sheet


class Formats:
    """Those of a sheet's styles. One that cannot be read counts as General."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet

    def of(self, style: int) -> ExcelFormat:
        code = self._sheet.styles[style].code
        try:
            return compile_format(code, self._sheet.from_1904)
        except FoliotabError:
            return compile_format("General")

    def is_readable(self, style: int) -> bool:
        try:
            compile_format(self._sheet.styles[style].code, self._sheet.from_1904)
        except FoliotabError:
            return False
        return True

    def show(self, style: int, number: float, text: str) -> str:
        """One cell on its own."""
        if text and not (isinstance(text, RichText) and text.pictures and not text.runs):
            if type(text) is str:
                text = self.of(style).show(text)[0]
        elif not np.isnan(number):
            shown = self.of(style).show(number)[0]
            text = text.with_text(shown) if isinstance(text, RichText) else shown
        script = self._sheet.styles[style].script
        return RichText.of([Run(text, script=script)]) if script and type(text) is str else text


class ShownColumn(ValueColumn):
    """Most columns are only printed, so the values behind the texts are made when they are asked for."""

    def __init__(
        self,
        texts: list[str],
        indexes: Integers,
        numbers: NDArray[Any],
        formats: Sequence[ExcelFormat | None],
    ) -> None:
        self.texts = texts
        self.indexes = indexes
        self._numbers = numbers
        self._formats = formats  # None for a text.

    @cached_property
    def values(self) -> Sequence[Any]:  # type: ignore[override]
        return [
            text if number_format is None else Shown(text, typed_value(number, number_format))
            for text, number, number_format in zip(
                self.texts or (), self._numbers.tolist(), self._formats, strict=True
            )
        ]

    @cached_property
    def types(self) -> set[type]:  # type: ignore[override]
        formats = zip(self.texts or (), self._formats, strict=True)
        return {type(text) if number_format is None else Shown for text, number_format in formats}


def typed_value(number: float, number_format: ExcelFormat) -> object:
    if not number_format.is_date or not abs(number) <= LAST_SERIAL - DAYS_TO_1904 * number_format.from_1904:
        return Decimal(f"{number:.15g}")
    duration = datetime.timedelta(milliseconds=round(number * 86_400_000))
    if number_format.is_duration or number < 0:
        return duration
    if number < 1:
        return (DAY_ZERO + duration).time()
    # Before its 29 February 1900, which never was, Excel's count is a day off.
    return DAY_ZERO + duration + datetime.timedelta(DAYS_TO_1904 if number_format.from_1904 else number < 60)
