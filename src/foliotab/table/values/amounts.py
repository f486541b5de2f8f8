"""Reads the values of a column as exact amounts to add up."""

from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_UP, Context, Decimal

import numpy as np

from foliotab.errors import FoliotabError
from foliotab.model.batch import Amounts
from foliotab.model.joined_texts import pick
from foliotab.table.values.reading import ColumnReader, is_blank, microseconds_of
from foliotab.table.values.typed import TypedColumn, places_by_type

EXACT = Context(prec=2000, rounding=ROUND_HALF_UP, Emin=MIN_EMIN, Emax=MAX_EMAX)
INT64_LIMIT = 2**63


def read_amounts(column: TypedColumn) -> Amounts:
    numbers = column.numbers
    others, error, are_moments = np.flatnonzero(~numbers.is_plain), None, False
    values = pick(column.values, others)
    is_missing = np.zeros(len(column.values), bool)
    is_missing[others] = list(map(is_blank, values))
    try:
        unusual = column.convert_each(others, lambda value: _exact_amount(value, column.reader))
    except FoliotabError as found:  # Some functions need no numbers.
        error = FoliotabError(found.cause, found.remedy, found.place)
        moments = [None if is_blank(value) else column.reader.find_moment(value) for value in values]
        are_moments = sum(map(bool, moments)) == len(column.values) - is_missing.sum()
        unusual = [Decimal(microseconds_of(moment) if moment else 0) for moment in moments]
    exponents = [int(amount.as_tuple().exponent) for amount in unusual]
    places = max(int(numbers.places.max()), -min(exponents, default=0))
    unusual_units = [int(EXACT.scaleb(amount, places)) for amount in unusual]
    shifts = np.where(numbers.is_plain, places - numbers.places, 0)
    largest = max([(int(numbers.magnitudes.max()) + 1) * 10 ** int(shifts.max()), *map(abs, unusual_units)])
    dtype = np.int64 if largest * len(column.indexes) < INT64_LIMIT else object
    units = numbers.magnitudes.astype(dtype) * 10 ** shifts.astype(dtype)
    units = np.where(numbers.is_negative, -units, units)
    units[~numbers.is_plain] = unusual_units
    return Amounts(
        units[column.indexes], places, _examples(column), is_missing[column.indexes], error, are_moments
    )


def _exact_amount(value: object, reader: ColumnReader) -> Decimal:
    if is_blank(value):
        return Decimal(0)
    amount = reader.number(value).value
    if not amount.is_finite() or abs(amount.adjusted()) > 400:
        raise FoliotabError(f"{value} cannot be added up", "Mend it")
    return amount


def _examples(column: TypedColumn) -> list[object]:
    """They stay in their order, since a total is written like the last value where the values disagree."""
    telling: list[int] = []
    for _, places in places_by_type(column.values, column.types):
        texts = column.texts if len(column.types) == 1 else pick(column.texts, places)
        telling += places[column.shapes_of(texts).telling_places()].tolist()
    return [column.values[place] for place in sorted(telling) if not is_blank(column.values[place])]
