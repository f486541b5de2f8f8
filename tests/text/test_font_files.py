import io
from pathlib import Path

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTCollection
from reportlab.platypus import SimpleDocTemplate

import foliotab as ft

from readback import Pdf, render

PAGE = ft.Page(running_foot="")
PRIVATE = "\ue123"  # A character that only the fonts made here have.


def make_font(family, style="Regular", licence_bits=0, os2_version=4):
    pen = TTGlyphPen(None)
    pen.moveTo((50, 0))
    pen.lineTo((250, 600))
    pen.lineTo((450, 0))
    pen.closePath()
    glyphs = dict.fromkeys([".notdef", "A", "private"], pen.glyph())
    builder = FontBuilder(1000)
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap({ord("A"): "A", ord(PRIVATE): "private"})
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (500, 50)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    names = {"fullName": f"{family} {style}", "psName": f"{family.replace(' ', '')}PS-{style}"}
    builder.setupNameTable({"familyName": family, "styleName": style, **names})
    if os2_version is not None:
        weight = 700 if style == "Bold" else 400
        builder.setupOS2(version=os2_version, fsType=licence_bits, usWeightClass=weight)
    builder.setupPost()
    return builder.font


@pytest.fixture
def collection(folder):
    fonts = TTCollection()
    fonts.fonts = [make_font("One"), make_font("Two Sans", "Bold"), make_font("Two Sans")]
    (folder / "fonts").mkdir()
    fonts.save("fonts/all.ttc")


def cell(content="A", **options):
    return ft.Table([[content]], header=False, **options)


def face_of(pdf):
    return pdf.words[0].font.rpartition("+")[2]


@pytest.mark.parametrize(
    ("suffix", "face"),
    [
        ("", "OnePS-Regular"),
        ("#1", "OnePS-Regular"),
        ("#2", "TwoSansPS-Bold"),
        ("#Two Sans", "TwoSansPS-Regular"),
        ("#two sans bold", "TwoSansPS-Bold"),
        ("#TwoSansPS-Bold", "TwoSansPS-Bold"),
    ],
)
def test_a_path_names_a_face_of_a_collection(suffix, face, collection):
    assert face_of(render(cell(font=f"fonts/all.ttc{suffix}"), PAGE)) == face
    assert face_of(render(cell(PRIVATE, fallback_fonts=Path(f"fonts/all.ttc{suffix}")), PAGE)) == face


def test_the_bold_of_a_named_face_is_of_its_own_family(collection):
    assert face_of(render(cell(ft.Text("A", bold=True), font="fonts/all.ttc#3"), PAGE)) == "TwoSansPS-Bold"


@pytest.mark.parametrize("option", ["font", "fallback-fonts"])
def test_the_command_and_a_spec_name_a_face(option, collection, command, folder):
    (folder / "a.csv").write_text(f"{PRIVATE}\n{PRIVATE}\n", "utf-8")
    (folder / "fonts/spec.toml").write_text(f'{option} = "all.ttc#Two Sans"')
    assert command("a.csv", f"--{option}", "fonts/all.ttc#Two Sans", "-o", "flag.pdf") == (0, "")
    assert command("a.csv", "--spec", "fonts/spec.toml", "-o", "spec.pdf") == (0, "")
    assert [face_of(Pdf(name))[:9] for name in ("flag.pdf", "spec.pdf")] == ["TwoSansPS"] * 2


@pytest.mark.parametrize("face", ["0", "4", "-1", "Three", ""])
def test_an_unknown_face_is_an_error_that_lists_the_faces(face, collection):
    with pytest.raises(ft.FoliotabError, match="#1 One Regular, #2 Two Sans Bold, #3 Two Sans Regular"):
        cell(font=f"fonts/all.ttc#{face}").to_bytes()


@pytest.mark.parametrize("name", ["no#1.ttf", "old.ttc#2.ttf"])
def test_a_file_may_have_a_number_sign_in_its_own_name(name, folder):
    make_font("One").save(name)
    assert face_of(render(cell(font=name), PAGE)) == "OnePS-Regular"


@pytest.mark.parametrize(
    ("bits", "version", "restriction"),
    [
        (0x0, 4, None),
        (0x4, 4, None),
        (0x8, 4, None),
        (0x6, 2, None),
        (0xA, 2, None),
        (0x300, 1, None),
        (0x0, None, None),
        (0x2, 1, "forbid embedding."),
        (0x2, 4, "forbid embedding."),
        (0x108, 4, "forbid embedding a subset."),
        (0x204, 2, "forbid embedding its outlines."),
    ],
)
def test_a_font_gets_a_warning_if_its_licence_bits_forbid_embedding(bits, version, restriction, folder):
    make_font("One", licence_bits=bits, os2_version=version).save("one.ttf")
    pdf = render(cell(font="one.ttf"), PAGE, warnings=1 if restriction else 0)
    assert face_of(pdf) == "OnePS-Regular"
    assert all(f"font One Regular {restriction}" in warning for warning in pdf.report.warnings)


def test_a_restricted_font_counts_only_where_it_is_embedded(folder):
    make_font("One", licence_bits=0x2).save("one.ttf")
    assert cell(fallback_fonts="one.ttf").write(io.BytesIO()).warnings == ()
    needing = cell(PRIVATE, fallback_fonts="one.ttf")
    assert needing.write("out.png").warnings == ()
    with pytest.raises(ft.FoliotabError, match="forbid embedding"):
        needing.write("out.pdf", strict=True)
    assert not (folder / "out.pdf").exists()


def test_a_flowable_warns_of_a_restricted_font(folder):
    make_font("One", licence_bits=0x2).save("one.ttf")
    flowable = cell(font="one.ttf").flowable()
    SimpleDocTemplate("out.pdf").build([flowable])
    assert ["forbid embedding" in warning for warning in flowable.report.warnings] == [True]
