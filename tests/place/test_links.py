"""A cell that is one link is set with its column, and comes out as it does cell by cell."""

import io
import random

import pikepdf
import pytest

import foliotab as ft

from readback import render, small_page

WORDS = ["office", "Zoë", "well-known", "AVATAR", "-12.5", "3.125", "Ελλάδα", "a"]


def table(as_cell, **options):
    rng = random.Random(1)
    rows = []
    for number in range(150):
        text = " ".join(rng.choices(WORDS, k=rng.randrange(4)))
        look = rng.choice([{}, {}, {"bold": True}, {"color": "red"}])
        link = ft.Text(text, link=f"https://example.org/{number}", **look)
        rows.append([f"r{number}", as_cell(link) if number % 7 else "none", "one two " * rng.randrange(3)])
    return ft.Table(rows, columns=["key", "link", "more"], widths="auto,60pt,40pt", **options)


def among_other_text(link):
    return ["", link]


def links(data):
    with pikepdf.open(io.BytesIO(data)) as pdf:
        return [
            (number, str(each.A.URI), [round(float(side), 2) for side in each.Rect])
            for number, page in enumerate(pdf.pages)
            for each in page.get("/Annots", ())
        ]


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"align": "left,right,left", "valign": "bottom", "theme": "grid"},
        {"align": "left,decimal,left", "valign": "middle"},
        {"direction": "rtl"},
    ],
)
def test_the_text_and_the_areas_are_those_of_the_cell_route(options):
    ours, reference = (table(as_cell, **options) for as_cell in (lambda link: link, among_other_text))
    found = links(ours.to_bytes(page=small_page()))
    assert found == links(reference.to_bytes(page=small_page()))
    assert len(found) > 100
    for word, wanted in zip(render(ours).words, render(reference).words, strict=True):
        assert (word.text, word.font) == (wanted.text, wanted.font)
        assert (word.left, word.baseline) == pytest.approx((wanted.left, wanted.baseline), abs=0.02)


def test_in_a_tagged_file_each_link_belongs_to_its_cell():
    data = table(lambda link: link).to_bytes(page=small_page(), tagged=True)
    with pikepdf.open(io.BytesIO(data)) as pdf:
        (whole,) = pdf.Root.StructTreeRoot.K.K
        by_row = [
            [str(kid.K[0].Obj.A.URI) for kid in row.K[1].K[1:]]
            if isinstance(row.K[1].K, pikepdf.Array)
            else []
            for row in whole.K[1:]
        ]
    assert [address for addresses in by_row for address in addresses] == [each[1] for each in links(data)]
    for number, addresses in enumerate(by_row):
        assert set(addresses) <= {f"https://example.org/{number}"}
