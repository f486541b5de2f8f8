"""The values of one column in one batch, read as numbers once for formats, conditions and totals alike."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from foliotab.errors import FoliotabError, located
from foliotab.model.arrays import Integers
from foliotab.model.digits import print_decimals
from foliotab.model.joined_texts import JoinedTexts, join_texts, pick
from foliotab.model.numbers import Number, parse_number
from foliotab.model.patterns import lazy_pattern
from foliotab.model.value_column import ValueColumn
from foliotab.model.values import Numeral, Shown, as_texts, floats_as_texts
from foliotab.table.values.reading import ColumnReader, raw
from foliotab.table.values.shapes import Shapes, find_shapes

EXACT_IN_FLOAT = 10**15  # A float holds every whole number below this, and prints it back.
_FEW_DECIMALS = 4
_DIGIT = lazy_pattern(r"\d")


class Numbers:
    """For each value. Where `is_plain`, it is exactly `magnitudes / 10 ** places`, with its sign.

    Where `is_text`, it is known to be no number. Any other value has to be read on its own.
    """

    def __init__(self, count: int) -> None:
        self.is_plain = np.zeros(count, bool)
        self.is_text = np.zeros(count, bool)
        self.is_negative = np.zeros(count, bool)
        self.magnitudes = np.zeros(count, np.int64)  # Below EXACT_IN_FLOAT.
        self.places = np.zeros(count, np.int64)
        self.affix_ids = np.zeros(count, np.intp)
        self.affixes = {("", ""): 0}  # The id of each prefix and suffix, such as a currency sign.

    def as_floats(self) -> Any:
        floats = self.magnitudes / 10**self.places
        return np.where(self.is_negative, -floats, floats)

    def one_by_one(self, places: Integers) -> Iterator[Number]:
        """The plain numbers at these places."""
        affixes = list(self.affixes)
        signs = np.where(self.is_negative[places], "-", "")
        arrays = (signs, self.magnitudes[places], self.places[places], self.affix_ids[places])
        for sign, magnitude, decimals, affix_id in zip(*(array.tolist() for array in arrays), strict=True):
            yield Number(Decimal(f"{sign}{magnitude}e-{decimals}"), *affixes[affix_id])


class TypedColumn:
    """What it gives is by place in `values`, where a value that repeats stands once."""

    def __init__(self, values: Sequence[Any], reader: ColumnReader, start: int, place: str) -> None:
        column = ValueColumn.of(values)
        self.values, self.indexes, self.types = column.values, column.indexes, column.types
        self.reader = reader
        self._start = start
        self._place = place

    @cached_property
    def texts(self) -> Sequence[str]:
        """Each value as it prints without a format."""
        if self.types == {str}:
            return self.values
        if self.types == {float}:
            return _print_floats(self.values)
        if self.types == {Numeral}:
            return JoinedTexts(join_texts(self.values), len(self.values))
        return list(map(str, self.values)) if self.types <= {int, Shown} else as_texts(self.values)

    @cached_property
    def numbers(self) -> Numbers:
        numbers = Numbers(len(self.values))
        if Shown in self.types:  # A spreadsheet shows a number rounded, and holds all of it.
            values: Sequence[Any] = [raw(each) if type(each) is Shown else each for each in self.values]
            types = set(map(type, values))
        else:
            values, types = self.values, self.types
        for kind, places in places_by_type(values, types):
            if kind in (str, int, float, Numeral):
                texts = self.texts if values is self.values else as_texts(values)
                self._read_numbers(numbers, texts if len(types) == 1 else pick(texts, places), kind, places)
            elif kind is Decimal:  # Unlike its printed text, `str` keeps its exponent.
                self._read_numbers(numbers, list(map(str, pick(values, places))), kind, places)
        return numbers

    @cached_property
    def _shapes(self) -> Shapes:
        return find_shapes(self.texts)

    def shapes_of(self, texts: Sequence[str]) -> Shapes:
        """Those of the column's own texts are found only once."""
        return self._shapes if texts is self.texts else find_shapes(texts)

    def convert_each(self, places: Integers, convert: Callable[[Any], Any]) -> list[Any]:
        """Converts the values at these places one by one. An error names the row and the column."""
        results: list[Any] = []
        try:
            results += map(convert, pick(self.values, places))
        except FoliotabError:  # The list has kept the results before the one that failed.
            row = self._start + int(np.argmax(self.indexes == places[len(results)])) + 1
            with located(f"row {row}, {self._place}"):
                raise
        return results

    def _read_numbers(self, numbers: Numbers, texts: Sequence[str], kind: type, places: Integers) -> None:
        if kind is str and not _DIGIT.search(join_texts(texts)):
            numbers.is_text[places] = True
            return
        shapes = self.shapes_of(texts)
        read = self.reader.find_number if kind is str else parse_number
        facts = np.zeros((len(shapes.examples), 4), np.int64)
        for shape, text in enumerate(pick(texts, shapes.examples)):
            if number := read(text):
                sign, _, exponent = number.value.as_tuple()
                affix_id = numbers.affixes.setdefault((number.prefix, number.suffix), len(numbers.affixes))
                facts[shape] = (True, sign, -int(exponent), affix_id)
        is_number, is_negative, decimals, affix_ids = facts[shapes.ids].T
        magnitudes = shapes.digits
        if kind is float:  # The text 5.0 stands for the whole number 5.
            is_whole = (decimals == 1) & (magnitudes % 10 == 0)
            magnitudes = np.where(is_whole, magnitudes // 10, magnitudes)
            decimals = np.where(is_whole, 0, decimals)
        is_plain = (is_number == 1) & shapes.is_regular & (magnitudes < EXACT_IN_FLOAT)
        numbers.is_plain[places] = is_plain
        numbers.is_negative[places] = is_negative
        numbers.magnitudes[places] = np.where(is_plain, magnitudes, 0)
        numbers.places[places] = np.where(is_plain, decimals, 0)
        numbers.affix_ids[places] = affix_ids
        if kind is str:
            numbers.is_text[places] = (is_number == 0) & shapes.is_regular


def _print_floats(values: Sequence[float]) -> list[str]:
    """Most floats in tables have few decimals, and then their digits are those of a whole number."""
    floats, scale = np.array(values), 10**_FEW_DECIMALS
    if np.all(np.abs(floats) < EXACT_IN_FLOAT // (10 * scale)):
        units = np.rint(floats * scale)
        if np.array_equal(units / scale, floats):
            magnitudes = np.abs(units).astype(np.int64)
            return print_decimals(magnitudes, np.signbit(floats), _FEW_DECIMALS, trimmed=True).split("\n")
    return floats_as_texts(values)


def places_by_type(values: Sequence[Any], types: set[type]) -> Iterator[tuple[type, Integers]]:
    if len(types) == 1:
        yield next(iter(types)), np.arange(len(values))
        return
    id_of = {kind: place for place, kind in enumerate(dict.fromkeys(map(type, values)))}
    ids = np.fromiter(map(id_of.__getitem__, map(type, values)), np.intp, len(values))
    for kind, kind_id in id_of.items():
        yield kind, np.flatnonzero(ids == kind_id)
