"""What a file claims, and what veraPDF cannot see: which header cells a cell has."""

import io
import re

import pikepdf
import pytest
from PIL import Image

import foliotab as ft
from foliotab.writers.pdf import standards

from readback import Pdf, numbered, small_page, tool
from standard_documents import links_and_notes, picture


def claims(data):
    with pikepdf.open(io.BytesIO(data)) as pdf:
        xmp = pdf.open_metadata()
        return xmp.pdfa_status, xmp.get("pdfuaid:part")


def written(thing, **options):
    stream = io.BytesIO()
    warnings = thing.write(stream, **options).warnings
    return claims(stream.getvalue()), " ".join(warnings)


def headers_by_cell(thing, folder, **options):
    """For each table, by the text of each cell, the texts of the header cells that it names."""
    thing.write(folder / "t.pdf", tagged=True, **options)
    listing = tool("pdfinfo", "-struct-text", folder / "t.pdf").stdout
    texts = iter("".join(re.findall(r'"(.*)"', cell)) for cell in re.split(r"(?m)^ +T[HD]\b", listing)[1:])
    found = []
    with pikepdf.open(folder / "t.pdf") as pdf:
        root = pdf.Root.StructTreeRoot
        by_id = pikepdf.NameTree(root.IDTree)
        for table in (each for each in root.K.K if each.S == "/Table"):
            cells = [cell for row in table.K if row.S == "/TR" for cell in row.K]
            text_of = {cell.objgen: next(texts).strip() for cell in cells}
            named = {text_of[cell.objgen]: cell.get("/A", {}).get("/Headers", []) for cell in cells}
            assert all(by_id[str(name)].S == "/TH" for names in named.values() for name in names)
            found.append({text: [text_of[by_id[str(each)].objgen] for each in named[text]] for text in named})
    return found


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"tagged": True}, ("", "1")),
        ({"pdfa": True}, ("3B", None)),
        ({"pdfa": True, "tagged": True}, ("3A", "1")),
        ({"pdfa_level": "2B", "tagged": True}, ("2B", "1")),
        ({"pdfa": True, "pdfa_level": "2a"}, ("2A", "1")),
    ],
)
def test_the_options_choose_the_claims(options, expected):
    assert written(numbered(3), **options) == (expected, "")


@pytest.mark.parametrize(
    ("content", "expected", "said"),
    [
        (ft.Image(Image.new("L", (4, 4)), alt=" "), ("3A", None), "on page 1 has no alt text"),
        ("a\U0010fffdb", ("", None), "does not claim to be PDF/UA or PDF/A"),
        (
            ft.Text("x", link="https://example.org/" + "a" * 33_000),
            ("", "1"),
            "address of a link is too long",
        ),
    ],
    ids=["alt", "glyph", "link"],
)
def test_a_claim_that_does_not_hold_is_withheld_with_a_warning(content, expected, said, folder):
    table = ft.Table([["Key"], [content]])
    found, warnings = written(table, tagged=True, pdfa=True)
    assert (found, said in warnings) == (expected, True)
    with pytest.raises(ft.FoliotabError, match="strict"):
        table.write("out.pdf", tagged=True, pdfa=True, strict=True)
    assert not (folder / "out.pdf").exists()


def test_only_a_tagged_picture_needs_alt_text():
    bare = ft.Image(Image.new("L", (4, 4)))
    assert written(ft.Document([bare]), pdfa=True) == (("3B", None), "")
    assert written(numbered(1), tagged=True, page=ft.Page(running_head=bare)) == (("", "1"), "")


def test_an_accessible_file_needs_a_title():
    found, warnings = written(ft.Document([picture("L", "PNG")]), tagged=True)
    assert (found, "--title" in warnings) == (("", None), True)
    assert written(ft.Document(["Words"]), tagged=True) == (("", "1"), "")


def test_too_many_objects_are_no_pdfa(monkeypatch):
    monkeypatch.setattr(standards, "MOST_OBJECTS", 300)
    found, warnings = written(numbered(100), pdfa_level="3a")
    assert (found, "more than 300 objects" in warnings) == (("", "1"), True)


def test_metadata_stays_text():
    given = {"title": "</rdf:li>&amp; {{x}} 𝔸", "author": "Ä (b)\\", "subject": "]]>", "keywords": "a, <b>"}
    with pikepdf.open(io.BytesIO(numbered(1).to_bytes(pdfa=True, **given))) as pdf:
        xmp, info = pdf.open_metadata(), pdf.docinfo
        in_xmp = [xmp["dc:title"], *xmp["dc:creator"], xmp["dc:description"], xmp["pdf:Keywords"]]
        assert in_xmp == [info.Title, info.Author, info.Subject, info.Keywords]
        assert in_xmp[1:] == list(given.values())[1:]
        assert in_xmp[0].startswith("</rdf:li>&amp;")


def test_the_profile_does_not_tell_the_time():
    with pikepdf.open(io.BytesIO(numbered(1).to_bytes(pdfa=True))) as pdf:
        assert int.from_bytes(pdf.Root.OutputIntents[0].DestOutputProfile.read_bytes()[24:26]) == 2000


@pytest.mark.parametrize("style", ["heading", "column"])
def test_a_cell_names_its_spanner_label_and_groups(style, folder):
    rows = [
        ["a", "b", "Key", "Sum"],
        *([f"A{n // 200}", f"B{n // 3}", f"K{n}", 1000 + n] for n in range(400)),
    ]
    table = ft.Table(rows, group_by="a,b", group_style=style, spanner={"Both": "Key,Sum"}, total="Sum")
    (headers,) = headers_by_cell(table, folder)
    assert headers["Key"] == ["Both"]
    for n in range(400):
        assert headers[f"K{n}"] == ["Both", "Key", f"A{n // 200}", f"B{n // 3}"]
    assert headers["1399"][:2] == ["Both", "Sum"]
    assert headers["B1"][-1] == "A0"
    assert headers[str(sum(range(1000, 1200)))] == ["Both", "Sum", "A0"]
    assert headers[str(sum(range(1000, 1400)))] == ["Both", "Sum"]


def test_each_panel_has_its_own_header_cells(folder):
    names = ["g", *(f"Column{n}" for n in range(8))]
    rows = [names, *([f"G{row // 9}", *(f"{row}x{n}" for n in range(8))] for row in range(30))]
    table = ft.Table(rows, group_by="g", group_style="column", font_size=10)
    first, *_, last = headers_by_cell(table, folder, page=small_page())
    assert (first["20x1"], last["20x7"]) == (["Column1", "G2"], ["Column7", "G2"])


def test_headings_skip_no_level_and_repeated_links_still_work():
    document, page = links_and_notes()
    with pikepdf.open(io.BytesIO(document.to_bytes(page=page, tagged=True))) as pdf:
        kinds = [str(each.S) for each in pdf.Root.StructTreeRoot.K.K]
        assert [kind for kind in kinds if kind.startswith("/H")] == ["/H1", "/H2", "/H1"]
        counts = [len(each.Annots) for each in pdf.pages]
        assert b"/Subtype/Header" in b"".join(each.read_bytes() for each in pdf.pages[1].Contents)
    with pikepdf.open(io.BytesIO(document.to_bytes(page=page))) as pdf:
        assert counts == [len(each.Annots) for each in pdf.pages]


def test_the_command_and_a_spec_file_write_a_batch_at_a_level(command, folder):
    (folder / "in.csv").write_text("Key,Value\na,1\nb,2\n")
    (folder / "s.toml").write_text('input = "in.csv"\npdfa_level = "2a"\nsplit_by = "Key"\njobs = 1')
    assert command("--spec", "s.toml", "-o", "out/") == (0, "")
    assert [claims(path.read_bytes()) for path in (folder / "out").iterdir()] == [("2A", "1")] * 2
    assert Pdf(folder / "out/b.pdf").text.startswith("Key Value b 2")


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("--pdfa -o out.png", "a .png file cannot be PDF/A"),
        ("--pdfa-level 2b --to tex --split-by Key -o out/", "a .tex file cannot be PDF/A"),
        ("--attach -o out.tex", "a .tex file cannot hold data"),
        ("--attach --pdfa-level 2a", "Use --pdfa-level 3a"),
        ("--pdfa-level 1b", "unknown level of PDF/A"),
    ],
)
def test_what_cannot_go_together_is_refused(line, said, command, folder):
    status, error = command("in.csv", *line.split())
    assert (status, said in error, [path.name for path in folder.iterdir()]) == (1, True, ["in.csv"])
