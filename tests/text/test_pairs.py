import random

import pytest

import foliotab as ft
from foliotab.model import batch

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


def test_values_that_never_repeat_are_set_as_if_they_were_remembered(monkeypatch):
    rows = [[value, f"AV-{n:x}" + "é" * (n == 9000)] for n, value in enumerate(figures(10_000))]
    forgotten = ft.Table(rows, columns=["n", "code"]).to_bytes()
    monkeypatch.setattr(batch, "_FAIR_TRIAL", len(rows))
    assert ft.Table(rows, columns=["n", "code"]).to_bytes() == forgotten
