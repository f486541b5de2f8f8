"""Compares positions with pdflatex.

Each file in positions/ is a preamble and a table, parted by a line "%%". A first line such as "%11pt" gives
the class options. Every ? becomes a word of its own, which must lie within 1pt of where pdflatex puts it.
"""

import re
from itertools import count
from pathlib import Path

import pytest

import foliotab as ft

from readback import Pdf, render, tool

CASES = sorted(Path(__file__).with_name("positions").glob("*.tex"))


def positions(pdf):
    words = {match[0]: word for word in pdf.words if (match := re.match(r"Z\d\d", word.text))}
    first = words["Z10"]
    return {name: (word.left - first.left, word.baseline - first.baseline) for name, word in words.items()}


@pytest.mark.parametrize("case", CASES, ids=lambda path: path.stem)
def test_cells_lie_where_pdflatex_puts_them(case, tmp_path):
    numbers = count(10)
    preamble, body = re.sub(r"\?", lambda _: f"Z{next(numbers)}", case.read_text()).split("%%\n")
    options = "".join(re.findall(r"^%(\d+pt)", preamble))
    path = tmp_path / "t.tex"
    path.write_text(
        rf"\documentclass[{options}]{{article}}\usepackage[T1]{{fontenc}}\usepackage{{lmodern}}"
        rf"\usepackage[a4paper,margin=1cm]{{geometry}}{preamble}\begin{{document}}{body}\end{{document}}"
    )
    for _ in range(2):
        assert tool("pdflatex", "-interaction=nonstopmode", path, cwd=tmp_path).returncode == 0
    theirs, ours = positions(Pdf(tmp_path / "t.pdf")), positions(render(ft.Latex(path)))
    assert ours.keys() == theirs.keys()
    offsets = {
        name: (round(x - theirs[name][0], 2), round(y - theirs[name][1], 2)) for name, (x, y) in ours.items()
    }
    assert {name: offset for name, offset in offsets.items() if max(map(abs, offset)) > 1} == {}
