"""A cell with a link or a picture is set with its column, and comes out as it does cell by cell."""

import io
import random

import pikepdf
import pytest

import foliotab as ft
from foliotab.measure.heights import columns
from foliotab.measure.heights.rich_rows import RichRow

from readback import placed_pictures, render, small_page
from standard_documents import picture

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


PICTURES = [picture("RGB", "PNG"), picture("L", "JPEG")]
CELLS = {
    "link": lambda link: link,
    "link among text": lambda link: ["see ", link, " too"],
    "picture": lambda link: PICTURES[len(link.content) % 2],
    "pictures and link": lambda link: [PICTURES[0], " ", link, " ", PICTURES[1]],
}


def by_both_routes(monkeypatch, as_cell, options, page, **writing):
    with monkeypatch.context() as patch:
        patch.setattr(RichRow, "__init__", lambda *_: pytest.fail("a row has left its columns"))
        ours = render(table(as_cell, **options), page, **writing)
    with monkeypatch.context() as patch:
        patch.setattr(columns, "_rows_to_set_whole", lambda groups, indexes, room: range(len(indexes)))
        return ours, render(table(as_cell, **options), page, **writing)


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
@pytest.mark.parametrize("kind", CELLS)
def test_the_text_and_the_areas_are_those_of_the_cell_route(monkeypatch, kind, options):
    ours, reference = (each.data for each in by_both_routes(monkeypatch, CELLS[kind], options, small_page()))
    assert links(ours) == links(reference)
    boxes, wanted = ([each[:2] for each in placed_pictures(data)] for data in (ours, reference))
    assert boxes == wanted
    assert (len(links(ours)) > 100, len(boxes) > 100) == ("link" in kind, "picture" in kind)
    ours, reference = by_both_routes(monkeypatch, CELLS[kind], options, None)
    for word, wanted in zip(ours.words, reference.words, strict=True):
        assert (word.text, word.font) == (wanted.text, wanted.font)
        assert (word.left, word.baseline) == pytest.approx((wanted.left, wanted.baseline), abs=0.02)


def outline(element):
    kids = element.K if isinstance(element.K, pikepdf.Array) else [element.K]
    inner = [outline(kid) for kid in kids if isinstance(kid, pikepdf.Dictionary) and "/S" in kid]
    return str(element.S), str(element.get("/Alt", "")), inner


def test_in_a_tagged_file_pictures_stand_in_their_cells_as_on_the_cell_route(monkeypatch):
    outlines = []
    for each in by_both_routes(monkeypatch, CELLS["pictures and link"], {}, small_page(), tagged=True):
        with pikepdf.open(io.BytesIO(each.data)) as pdf:
            outlines.append(outline(pdf.Root.StructTreeRoot.K))
    assert outlines[0] == outlines[1]
    assert repr(outlines[0]).count("/Figure") > 200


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
