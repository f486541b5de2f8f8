"""Whole columns print as Python prints each number."""

from decimal import Decimal

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from foliotab.model.digits import print_decimals
from foliotab.model.values import as_text
from foliotab.table.values.typed import _print_floats

UNITS = st.integers(-(10**15), 10**15) | st.integers(-2000, 2000)


@given(st.lists(UNITS, min_size=1, max_size=6), st.integers(0, 9), st.booleans())
def test_decimals_are_printed_as_format_prints_them(units, places, grouped):
    array = np.array(units, np.int64)
    printed = print_decimals(np.abs(array), array < 0, places, grouped=grouped).split("\n")
    assert printed == [f"{Decimal(each).scaleb(-places):{',' * grouped}.{places}f}" for each in units]


@given(
    st.lists(
        st.builds(lambda units, places: units / 10**places, UNITS, st.integers(0, 5)), min_size=1, max_size=3
    )
)
def test_floats_with_few_decimals_are_printed_as_each_would_be_alone(floats):
    assert _print_floats(floats) == list(map(as_text, floats))


def test_zeros_and_floats_without_digits():
    for floats in ([0.0, -0.0, 0.0001, 10.0, 100.05], [1.5, float("nan")], [float("-inf")], [1e308, 1e-5]):
        assert _print_floats(floats) == list(map(as_text, floats))
