import random

import pytest

import foliotab as ft

from readback import Pdf


def figures(count):
    numbers = random.Random(1)
    return [f"{numbers.uniform(-1, 1) * 10 ** numbers.randrange(7):,.2f}" for _ in range(count)]


@pytest.mark.parametrize("font", ["serif", "sans"])
def test_many_numbers_end_at_the_same_edge(font):
    values = figures(600)
    pdf = Pdf(
        ft.Table([[value] for value in values], columns=[ft.Column("n", align="right")], font=font).to_bytes()
    )
    edges = [word.right for word in pdf.words if "." in word.text]
    assert len(edges) == len(values)
    assert max(edges) - min(edges) < 0.5
