import io
import re
import unicodedata
from importlib import resources

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import foliotab as ft
from foliotab.measure.ruler import TextRuler
from foliotab.model.content import plain_text
from foliotab.model.rows import content_of
from foliotab.readers.latex.document import read_document
from foliotab.readers.latex.tex.state import Overrides

from readback import Pdf, numbered, tool

PACKAGES = ["foliotab", "xtab", "supertabular", "longtable"]
AWKWARD = [
    r"\input{x} 100% & #1",
    "[a] $b_c^d$ ~e",
    "*f {g} <h> |i|",
    "(j) k--l ,,m 'n' `o` \"p\" !`q",
    "é ß €",
]


def source_of(table, warnings=0, **options):
    stream = io.BytesIO()
    report = table.write(stream, to="tex", **options)
    assert len(report.warnings) == warnings, report.warnings
    return stream.getvalue().decode()


def compiled(source, folder):
    (folder / "foliotab.sty").write_text(resources.files("foliotab").joinpath("foliotab.sty").read_text())
    (folder / "t.tex").write_text(source)
    done = tool("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "t.tex", cwd=folder)
    assert done.returncode == 0, done.stdout[-1500:]
    assert r"Overfull \hbox" not in done.stdout
    return Pdf(folder / "t.pdf")


cells = st.text(
    st.sampled_from("\\%&_#${}~^[]*()<>|'`\",-!?. \nab1é")
    | st.characters(categories=["L"], max_codepoint=0x120),
    max_size=9,
)


@settings(max_examples=120)
@given(
    st.lists(st.tuples(cells, cells), min_size=1, max_size=4),
    st.sampled_from(PACKAGES),
    st.sampled_from(["book", "grid", "striped"]),
)
def test_a_table_is_read_back_with_the_same_cells(rows, package, theme):
    source = source_of(ft.Table(rows, columns=["a", "b"], theme=theme), latex_package=package)
    state = read_document(source, "t.tex", None, Overrides(ft.Page()), TextRuler())
    (plan,) = state.sections[0].items
    found = [
        [plain_text(content_of(cell)) for cell in row.cells]
        for batch in plan.rows
        for row in batch.rich.values()
    ]

    def trimmed(table):
        return [[[line.rstrip() for line in cell.rstrip().split("\n")] for cell in row] for row in table]

    assert (trimmed(found), state.warnings) == (trimmed(rows), {})


@pytest.mark.parametrize("theme", ["book", "grid", "striped"])
@pytest.mark.parametrize("package", PACKAGES)
def test_each_target_compiles_and_text_stays_text(package, theme, tmp_path):
    rows = [[text, n, "some words that wrap " * (n % 9)] for n, text in enumerate(AWKWARD * 12)]
    rich = [ft.Text("bold", bold=True, color="red"), " x", ft.Text("2", script="super"), "\nnext"]
    link = ft.Text("link", link="https://example.org/a_b?c=%20&d#e")
    rows += [
        ft.Rule(columns=(1, 2)),
        ft.Row([ft.Cell(rich, colspan=2, fill="#eee"), ft.Cell(link, note="NOTE")], space_after="3pt"),
    ]
    table = ft.Table(
        rows,
        columns=["Key & name", "N", "Text"],
        theme=theme,
        caption="100% [caption]",
        short_caption="[short]",
        caption_label="Tabelle",
        repeat_caption=True,
        tail="TAIL",
        last_tail="END",
        last_notes="REMARK",
    )
    pdf = compiled(source_of(table, latex_package=package, standalone=True), tmp_path)
    squeezed = pdf.text.replace(" ", "")
    assert [squeezed.count(text.replace(" ", "")) for text in AWKWARD] == [12] * len(AWKWARD)
    assert pdf.text.startswith("Tabelle 1: 100% [caption]")
    assert len(pdf.all("TAIL")) == pdf.text.count("Tabelle 1: [short] (continued)") >= 1
    assert all(word in pdf.text for word in ("END", "NOTE", "REMARK", "link"))
    assert len({round(pdf[str(n)].right) for n in (10, 11, 59)}) == 1


@pytest.mark.parametrize("package", PACKAGES)
def test_a_fragment_compiles_with_the_packages_that_it_names(package, tmp_path):
    rows = [["n", "text"], *([n, 'a "long" text ' * 12] for n in range(3))]
    document = ft.Document(
        [ft.Heading("Title"), "Prose", ft.Table(rows), numbered(2, width="100%", widths="3cm,auto")]
    )
    fragment = source_of(document, latex_package=package)
    (tmp_path / "part.tex").write_text(fragment)
    packages = re.match(r"% The preamble needs: (.*)", fragment)[1]
    pdf = compiled(
        rf"\documentclass{{article}}{packages}\begin{{document}}\input{{part}}\end{{document}}", tmp_path
    )
    assert pdf.text.startswith("Title Prose n text")
    assert pdf["Value"].right - pdf["Key"].left == pytest.approx(343.7 - 12, abs=7)


def test_plain_rows_give_plain_source():
    assert "\\begin{xtabular}{lr}\nR1 & 1 \\\\\nR2 & 2 \\\\\n\\end{xtabular}" in source_of(numbered(2))


@pytest.mark.parametrize(
    ("options", "package", "what"),
    [
        ({"last_head": "x"}, "supertabular", "a last head"),
        ({"break_after": 1}, "xtab", "a forced break"),
        ({"tail": "{part}"}, "foliotab", "the number of a part"),
        ({"take_room": {1: "1cm"}}, "foliotab", "the room of a part"),
        ({"caption": ["a", ft.Note("b")]}, "longtable", "a note in a head"),
        ({"caption": "日本"}, "foliotab", "pdflatex has no glyph"),
    ],
)
def test_what_the_target_cannot_express_gives_a_warning(options, package, what):
    (warning,) = numbered(2, **options).write(io.BytesIO(), to="tex", latex_package=package).warnings
    assert what in warning


def test_the_command_picks_the_writer_by_the_extension(command, folder):
    assert command("in.csv", "-o", "t.tex", "--standalone", "--page-columns", "3") == (0, "")
    assert len(compiled((folder / "t.tex").read_text(), folder).texts) == 1


BROKEN = ["\nQ", "Q\n", "\n", "\n\n\nQ", "Q\n\nQ", "\r\n[Q]", "Q\n*Q", "[Q\n", "*\nQ", " \nQ", "\t\u2028Q"]


@pytest.mark.parametrize("theme", ["book", "striped"])
@pytest.mark.parametrize("package", PACKAGES)
def test_line_breaks_compile_wherever_they_stand(package, theme, tmp_path):
    def items(text):
        rows = [
            [text, text],
            [ft.Text(text, size=8), ft.Text(text, bold=True, color="red")],
            [ft.Cell(text, fill="#eee"), ft.Cell(["", text], align="right")],
            [ft.Text(text, link="https://example.org"), ft.Text(text, script="super")],
            [ft.Cell(text, colspan=2, note=text)],
            [ft.Cell(text, rowspan=2), "a\nb\nc"],
            ["d"],
        ]
        bands = {"first_head": [[text, text]], "last_tail": text, "last_notes": text}
        yield ft.Heading(text)
        yield ft.Paragraph(text, align="center")
        yield ft.Table(rows, columns=["a", "b"], theme=theme, caption=text, repeat_caption=True, **bands)
        yield ft.Table([[text, text]], columns=["a", "b"], header=False, widths="3cm,auto", theme=theme)
        yield ft.PageBreak()

    document = ft.Document([ft.ListOfTables(), *(item for text in BROKEN for item in items(text))])
    source = source_of(document, latex_package=package, standalone=True)
    for places in (20, 21):  # The second run also prints the captions in the list of tables.
        printed = re.sub(r"Table \d+:[^T]*\(continued\)", "", compiled(source, tmp_path).text)
        assert printed.count("Q") == places * "".join(BROKEN).count("Q")


def test_an_opening_line_break_leaves_an_empty_line(tmp_path):
    table = ft.Table([["one\ntwo\nthree", "\nsecond", "\n\nthird"]], header=False)
    pdf = compiled(source_of(table, standalone=True), tmp_path)
    assert pdf["second"].baseline == pytest.approx(pdf["two"].baseline, abs=0.01)
    assert pdf["third"].baseline == pytest.approx(pdf["three"].baseline, abs=0.01)


@pytest.mark.parametrize("package", PACKAGES)
def test_a_line_break_in_a_short_caption_keeps_the_words_apart(package, tmp_path):
    table = numbered(70, caption="one\ntwo", repeat_caption=True)
    pdf = compiled(source_of(table, latex_package=package, standalone=True), tmp_path)
    assert pdf.text.count("one two") == len(pdf.texts) == 2


@pytest.mark.parametrize("package", PACKAGES)
def test_signs_that_latex_has_commands_for_print_as_themselves(package, tmp_path):
    table = ft.Table([["5 Ω"], ["a ≤ b"], ["c → d"]], columns=["Sign"])
    pdf = compiled(source_of(table, latex_package=package, standalone=True), tmp_path)
    # TeX's fonts name their omega as the ohm sign, which is canonically the same character.
    assert unicodedata.normalize("NFC", pdf.text).replace(" ", "").startswith("Sign5Ωa≤bc→d")
