import random

import pytest

from foliotab.readers.text.unquoted import split_unquoted

PIECES = ["", "", "a", "\x01", "é", "1234567", "12345678", " ", "\U0010fffd"]


@pytest.mark.parametrize("seed", range(20))
def test_columns_hold_the_cells_that_splitting_each_line_gives(seed):
    rng = random.Random(seed)
    width = rng.randint(1, 5)
    rows = [
        ["".join(rng.choices(PIECES, k=1 + 2 * at)) for at in range(width)]
        for _ in range(rng.choice([1, 900]))
    ]
    text = "".join(";".join(row) + rng.choice(["\n", "\r\n"]) for row in rows)
    columns = split_unquoted(text, ";", width)
    assert list(map(list, zip(*columns, strict=True))) == rows


def test_a_cell_that_repeats_is_held_once():
    assert list(split_unquoted("a,1\nb,1\na,1\n", ",", 2)[0].texts) == ["a", "b"]


@pytest.mark.parametrize(
    "text", ['a,"b"\n', "a,b", "a,b\rc,d\n", "a,b,c\nd\n", "a,b\n\n", "a\r,b\r\n", "a,\0\n"]
)
def test_what_needs_a_closer_look_is_left_to_the_parser(text):
    assert split_unquoted(text, ",", 2) is None
