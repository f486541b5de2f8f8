import pytest

import foliotab as ft

from readback import numbered, render


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": {"Valeu": "x"}}, "unknown column 'Valeu'. The closest is 'Value'"),
        ({"align": "left,left,left"}, "align: got 3 values for 2 columns"),
        ({"theme": "bok"}, "theme: unknown theme"),
        ({"font_size": 0}, "font_size: .* out of range"),
        ({"width": "nan%"}, "width: .* not a length"),
        ({"width": float("nan")}, "width: .* out of range"),
        ({"width": "120%"}, "the table's width"),
        ({"break_after": 9}, "names row 9, but the table has 3 rows"),
        ({"vertical_rules": [3]}, "no column 3"),
        ({"head": [["a", "b", "c"]]}, "head: a row has 3 cells"),
        ({"head": [ft.Rule(columns=5)]}, "unknown column 5"),
        ({"cells": {(1, 1): ft.Cell(colspan=2)}}, "would hide the text of column 2"),
        ({"hyphenate": "xx"}, "unknown language"),
        ({"notes": [["a", ft.Note("b")]]}, "cannot be cited here"),
    ],
)
def test_a_bad_option_is_named_with_a_remedy(options, message):
    with pytest.raises(ft.FoliotabError, match=message) as caught:
        render(numbered(3, **options))
    assert caught.value.remedy


def test_an_edit_keeps_the_value_unless_it_gives_one():
    pdf = render(numbered(2, cells={(1, "key"): ft.Cell(bold=True), (2, 2): ft.Cell("two")}))
    assert "Semibold" in pdf["R1"].font
    assert "R1 1 R2 two" in pdf.text
