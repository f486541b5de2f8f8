import re

import pandas
import pytest
from pytest import approx

import foliotab as ft

from readback import Pdf, ranges, render, small_page, tool

BANDS = r"\tablefirsthead{FIRST\\}\tablehead{HEAD\\}\tablelasthead{FINAL\\}"
BANDS += r"\tabletail{TAIL\\}\tablelasttail{END\\}"


def rows(count, start=1):
    return "".join(f"R{n}\\\\\n" for n in range(start, start + count))


def table(name, body, spec="l"):
    return rf"\begin{{{name}}}{'{5cm}' * name.endswith('*')}{{{spec}}}{body}\end{{{name}}}"


def read(text, page=None, warnings=0, **options):
    return render(ft.Latex(text=text), page or small_page(), warnings, **options)


def skeleton(pdf):
    """Each page's text, without the rows."""
    return [" ".join(re.sub(r"\bR\d+", "", text).split()) for text in pdf.texts]


@pytest.mark.parametrize(
    "name",
    [mp + name + star for mp in ("", "mp") for name in ("supertabular", "xtabular") for star in ("", "*")],
)
def test_every_environment_has_its_heads_and_tails(name):
    pdf = read(BANDS + table(name, rows(30)))
    assert skeleton(pdf) == ["FIRST TAIL", "HEAD TAIL", "FINAL END"]
    assert re.findall(r"R\d+", pdf.text) == [f"R{n}" for n in range(1, 31)]


@pytest.mark.parametrize(("name", "second"), [("supertabular", "HEAD R2 TAIL"), ("xtabular", "HEAD R2 END")])
def test_commands_last_as_long_as_in_their_package(name, second):
    pdf = read(rf"{{{BANDS}\topcaption{{C}}}}" + table(name, rows(1)) + table(name, rows(1, 2)))
    assert pdf.text == f"Table 1: C FIRST R1 END {second}"


def test_xtab_has_no_last_tail_unless_given_and_its_last_head_can_be_dropped():
    source = r"\tablehead{HEAD\\}\tablelasthead{FINAL\\}\tabletail{TAIL\\}\notablelasthead"
    assert skeleton(read(source + table("xtabular", rows(20)))) == ["HEAD TAIL", "HEAD"]


def test_longtable_has_its_four_sections_and_its_captions():
    body = r"""\caption{Long\label{t}}\\FIRST\\\endfirsthead \caption[]{More of \ref{t}}\\HEAD\\\endhead
        TAIL\\\endfoot END\\\caption*{Under}\endlastfoot wide template\kill """
    pdf = read(table("longtable", body + rows(24)))
    assert skeleton(pdf) == [
        "Table 1: Long FIRST TAIL",
        "Table 1: More of 1 HEAD TAIL",
        "Table 1: More of 1 HEAD END Under",
    ]


def test_captions_count_and_references_look_both_ways():
    source = (
        r"\renewcommand{\tablename}{Tab.}\renewcommand\thetable{S\arabic{table}}"
        + r"\bottomcaption[short]{One}\label{a}"
        + table("supertabular", r"\ref{b} \thetable\\")
        + r"\begin{table}\centering"
        + table("tabular", r"\ref{a}")
        + r"\caption{Two}\label{b}\end{table}"
    )
    assert read(source).text == "S2 S1 Tab. S1: One S1 Tab. S2: Two"
    listed = render(ft.Document([ft.ListOfTables(""), ft.Latex(text=source)]), small_page())
    assert listed.text.startswith("S1 short 1 S2 Two 1")


def test_footnotes_are_lettered_afresh_under_each_part():
    body = r"A \footnote{one}\\" + rows(18) + r"B \footnote{two}\\"
    assert skeleton(read(table("mpsupertabular", body))) == ["A a a one", "B a a two"]


def test_breaks_are_forced_and_forbidden():
    (_, fitting), _ = ranges(read(table("longtable", rows(20))))
    assert ranges(read(table("longtable", rows(2) + r"\pagebreak " + rows(2)))) == [(1, 2), (3, 4)]
    for keep in ("x\\\\*", r"x\\\nopagebreak "):
        assert ranges(read(table("longtable", rows(fitting - 1) + keep + rows(5))))[0] == (1, fitting - 1)


@pytest.mark.parametrize(
    ("before", "within", "stop"),
    [
        ("", "", 15),
        ("", r"\shrinkheight{24pt}", 13),
        ("", r"\shrinkheight{-50pt}", 15),
        ("", r"\setSTheight{37pt}", 5),
        (r"\xentrystretch{0.5}", "", 10),
        (r"{\xentrystretch{0.5}}", "", 15),
        (r"\xentrystretch{-0.5}", "", 15),
    ],
)
def test_room_commands_never_reach_past_the_frame(before, within, stop):
    assert ranges(read(before + table("xtabular", rows(2) + within + rows(30))))[0] == (1, stop)


@pytest.mark.parametrize(
    ("opening", "lines"),
    [
        ("", 0),
        (r"\usepackage[pageshow]{xtab}", 1),
        (r"\usepackage[debugshow]{supertabular}", 3),
        (r"\sstraceon", 3),
    ],
)
def test_tracing(opening, lines):
    assert len(read(opening + table("xtabular", rows(2))).report.trace) == lines


@pytest.mark.parametrize(("environment", "share"), [("flushleft", 0), ("center", 0.5), ("flushright", 1)])
def test_an_environment_around_it_aligns_each_part(environment, share):
    pdf = read(rf"\begin{{{environment}}}" + table("supertabular", r"\hline x\\") + rf"\end{{{environment}}}")
    (rule,) = pdf.shapes
    assert rule.left == approx(10 + share * (280 - rule.right + rule.left), abs=0.02)


def test_fills_and_rules_have_their_colours():
    body = r"\rowcolor{own} a & \cellcolor[HTML]{00FF00}b\\ \arrayrulecolor{blue!50}\hline"
    pdf = read(r"\definecolor{own}{RGB}{1,2,3}" + table("tabular", body, "ll"))
    assert [shape.color for shape in pdf.shapes] == [(1, 2, 3), (0, 255, 0), (128, 128, 255)]


def document(preamble, body, options=""):
    text = rf"Prose $x$ \foo{{ {body}}}"
    return rf"\documentclass[{options}]{{article}}{preamble}\begin{{document}}{text}\end{{document}}"


WIDE = table("tabular", r"\hline x", r"@{}p{\linewidth}@{}")


@pytest.mark.parametrize(
    ("source", "size", "frame"),
    [
        (document("", WIDE), (612, 792), 343.7),
        (document("", WIDE, "12pt,a4paper,landscape"), (841.9, 595.3), 388.5),
        (document("", WIDE, "twocolumn"), (612, 792), 228.6),
        (document("", rf"\begin{{table*}}{WIDE}\end{{table*}}", "twocolumn"), (612, 792), 467.2),
        (document(r"\usepackage[a5paper,left=1in,right=2cm]{geometry}", WIDE), (419.5, 595.3), 290.8),
        (document(r"\usepackage{geometry}\geometry{papersize={4in,5in},margin=.5in}", WIDE), (288, 360), 216),
        (document(r"\setlength{\textwidth}{5in}", WIDE), (612, 792), 360),
        (document("", rf"\begin{{landscape}}{WIDE}\end{{landscape}}"), (792, 612), 547.9),
    ],
)
def test_the_page_comes_from_the_source(source, size, frame):
    pdf = read(source, ft.Page(running_foot=""))
    assert (pdf.text, pdf.sizes) == ("x", [approx(size, abs=0.1)])
    assert pdf.shapes[0].right - pdf.shapes[0].left == approx(frame, abs=0.1)


def test_options_override_the_source_and_the_command_says_what_it_found(command, folder):
    (folder / "t.tex").write_text(document("", WIDE + WIDE, "twocolumn,12pt"))
    status, said = command("t.tex", "--paper", "a5", "--margin", "1in", "--font-size", "7", "--font", "sans")
    pdf = Pdf("t.pdf")
    assert (status, said) == (0, "foliotab: t.tex: found 2 tables, set in sans\n")
    assert (pdf.sizes[0][0], pdf.words[0].size) == approx((419.5, 7), abs=0.1)
    assert pdf.shapes[0].right - pdf.shapes[0].left == approx((419.5 - 144 - 10) / 2, abs=0.1)
    assert command("t.tex", "--theme", "grid")[0] == 1


def test_without_latin_modern_the_default_serif_is_used_and_named(monkeypatch):
    monkeypatch.setattr("foliotab.text.fonts.latin_modern._file", lambda stem: None)
    pdf = read(table("tabular", r"word $\alpha \le \sqrt{x}$"))
    assert "SourceSerif" in pdf["word"].font
    assert "α" in pdf.text
    assert "Latin Modern is not installed" in pdf.report.remarks[0]


def test_a_table_wider_than_its_frame_is_narrowed_with_a_warning():
    pdf = read(table("tabular", "word " * 30 + "&" + "more " * 30, r"p{.6\textwidth}l"), warnings=1)
    assert (len(pdf.all("word")), len(pdf.all("more"))) == (30, 30)
    assert max(word.right for word in pdf.words) <= 290
    assert pdf.overlaps() == []


def test_pandas_output_sets_without_warnings():
    frame = pandas.DataFrame({"a_b": ["50% & more", "x"] * 40, "n": [1.5, None] * 40})
    source = frame.to_latex(longtable=True, escape=True, caption=("Long", "Short"), label="tab:x")
    pdf = read(source, small_page(500))
    assert pdf.text.count("50% & more") == 40
    assert pdf.text.count("Continued on next page") == pdf.report.pages - 1
    index = pandas.MultiIndex.from_product([["p", "q"], ["r", "s"]])
    assert (
        read(pandas.DataFrame(1, index=index, columns=index).to_latex(longtable=True)).text.count("1") == 16
    )


MARKDOWN = """
| Name | Value | Remark |
|:-----|------:|:------:|
| `a_b` | 1--2 | **bold**[^n] [link](https://example.org/a_b#c) ~~old~~ H~2~O |

: A caption

+-------------+-----------------------------------------------------------------+
| Grid        | Text                                                            |
+=============+=================================================================+
| - one       | A first paragraph that is long enough to be wrapped in its cell |
| - two       |                                                                 |
|             | and a second, with $e^{x}$ \\& "quotes" \\<angle> \\[x\\] ^ \\~      |
+-------------+-----------------------------------------------------------------+

[^n]: The note.
"""


@pytest.mark.parametrize("options", [[], ["--standalone"]])
def test_pandoc_output_sets_without_warnings(options):
    pdf = read(tool("pandoc", "-t", "latex", *options, input=MARKDOWN).stdout, ft.Page())
    for text in ("Table 1: A caption", "a_b", "1–2", "The note.", "• one", "“quotes” <angle> [x]"):
        assert text in pdf.text


def test_a_longtable_may_have_a_last_head():
    heads = r"First\\\endfirsthead Middle\\\endhead Last\\\endlasthead "
    pdf = read(table("longtable", heads + rows(40)), small_page())
    assert skeleton(pdf) == ["First", "Middle", "Last"]
