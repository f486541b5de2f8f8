"""foliotab.sty among other classes and packages, and wherever a tabular may stand."""

import re

import pytest
from pytest import approx

from latex_documents import BANDS, HEIGHT, TOP, check, rows, table

SHORT = table(rows(2))


def numbers(pdf):
    return list(map(int, re.findall(r"\bR(\d+)", pdf.text)))


@pytest.mark.parametrize(
    ("preamble", "body"),
    [
        (
            r"\newcommand\entry[2]{\ifx\relax#2\relax\else R#1 & #2\\\fi}",
            "".join(rf"\entry{{{n}}}{{text}}\entry{{0}}{{}}" for n in range(1, 61)),
        ),
        (r"\newif\ifdetail", rows(30) + r"\ifdetail R0 & hidden\\\fi " + rows(30, 31)),
        (
            r"\newcount\n\def\more{\global\advance\n1 R\the\n & text\\\ifnum\n<60 \expandafter\more\fi}",
            r"\more",
        ),
        (
            r"\usepackage{datatool}\DTLnewdb{d}"
            + "".join(rf"\DTLnewrow{{d}}\DTLnewdbentry{{d}}{{k}}{{R{n}}}" for n in range(1, 61)),
            r"\DTLforeach*{d}{\key=k}{\DTLiffirstrow{}{\\}\key & text}\\",
        ),
        (r"\usepackage{calc}", rows(60).replace(r"\\", r"\\[1pt*2-\baselineskip/12]")),
        ("", rows(60).replace(r"\\", r"\cr")),
        ("", rows(60).replace(r"\\", r"\\\noalign{\penalty-10000}")),
        (r"\usepackage{colortbl}", rows(60, text=r"\vbox{\ialign{#\cr y\cr}}")),
    ],
    ids=["conditional", "skipped", "loop", "datatool", "calc", "cr", "penalty", "nested"],
)
@pytest.mark.parametrize("memory", [2400000, 9000])
def test_a_row_end_is_a_row_end(latex, preamble, body, memory):
    wide_head = BANDS.replace("HEADA & x", r"HEADA\quad & x\qquad")
    pdf = latex(
        wide_head + table(body), after=rf"{preamble}\setcounter{{foliotabmemory}}{{{memory}}}", runs=2
    )
    check(pdf, 60)


@pytest.mark.parametrize(
    ("kind", "packages", "spec"),
    [
        ("revtex4-2", "", "ll"),
        ("revtex4-2", "array", "l>{\\itshape}l"),
        ("memoir", "", "ll"),
        ("scrartcl", "tabularx", "lp{2cm}"),
        ("article", "tabls", "l|l"),
        ("article", "array,arydshln", "|l:l|"),
        ("article", "colortbl,arydshln", "l:p{2cm}"),
        ("article", "arydshln", "l:l"),
        ("article", "mdwtab", "ll"),
        ("article", "familytree", "ll"),
        ("article", "lineno,setspace,parskip", "ll"),
    ],
)
def test_under_other_definitions_of_tabular(latex, kind, packages, spec):
    preamble = rf"\usepackage{{{packages}}}" * bool(packages)
    for _ in range(2):
        pdf = latex(BANDS + table(rows(70), spec=spec), after=preamble, kind=kind)
        check(pdf, 70, slack=34)
        assert all(shape.top > TOP - 1 and shape.bottom < TOP + HEIGHT + 1 for shape in pdf.shapes)


def test_dashed_rules_run_beside_every_row(latex):
    pdf = latex(BANDS + table(rows(70), spec="l:l"), after=r"\usepackage{array,arydshln}")
    dashes = [shape for shape in pdf.shapes if shape.right - shape.left < 2]
    for word in pdf.all("text"):
        assert any(dash.page == word.page and abs(dash.top - word.baseline) < 7 for dash in dashes)


def test_a_rule_that_a_class_adds_to_every_tabular_is_on_every_part(latex):
    ruled = r"\let\plainend\endtabular\def\endtabular{\crcr\hline\plainend}"
    pdf = latex(table(rows(60)), after=ruled)
    assert [shape.page for shape in pdf.shapes] == [1, 2, 3]


def test_stripes_alternate_within_each_part_in_both_runs(latex):
    body = r"\rowcolors{1}{red}{blue}\tablehead{H & x\\}\tabletail{T & x\\}" + table(rows(50))
    first, second = (latex(body, before=r"\usepackage[table]{xcolor}") for _ in range(2))
    assert first.shapes == second.shapes
    for word in first.words:
        if re.fullmatch(r"R\d+", word.text):
            (fill,) = (
                shape
                for shape in first.shapes
                if shape.page == word.page and shape.left < word.left < shape.right
                if shape.top < word.baseline < shape.bottom
            )
            assert fill.color == [(255, 0, 0), (0, 0, 255)][int(word.text[1:]) % 2]


def test_a_short_table_stays_in_its_line(latex):
    pdf = latex(rf"Before {SHORT} after\par\begin{{xtabular}}{{l}}S\\\end{{xtabular}}\\Below")
    assert pdf["Before"].baseline == pdf["after"].baseline
    assert pdf["Before"].right < pdf["R1"].left < pdf["after"].left
    assert pdf["R1"].baseline < pdf["Before"].baseline < pdf["R2"].baseline
    assert pdf["Below"].top > pdf["S"].bottom


def test_two_tall_tables_stand_side_by_side(latex):
    pdf = latex(table(rows(20)) + "\n" + table(rows(20, 21)))
    assert pdf["R1"].baseline == approx(pdf["R21"].baseline, abs=0.01)


@pytest.mark.parametrize("count", [20, 70])
def test_a_table_that_ends_a_long_paragraph_breaks_in_time(latex, count):
    pdf = latex("word " * 150 + BANDS + table(rows(count)) + r"\\After")
    check(pdf, count)
    assert pdf["R1"].page == 1
    assert pdf["After"].top > pdf["TAILB"].bottom


@pytest.mark.parametrize("around", [r"\[?\]", "$?$", r"\begin{tabular}{c}?\end{tabular}", r"\parbox{5cm}{?}"])
def test_it_stands_where_a_tabular_does(latex, around):
    assert numbers(latex(around.replace("?", SHORT))) == [1, 2]


@pytest.mark.parametrize("name", ["xtabular", "supertabular*"])
def test_in_threeparttable_the_notes_have_the_tables_width(latex, name):
    inner = table(rows(2, text=r"some longer text\tnote{a}"), name, r"@{\extracolsep{\fill}}ll")
    notes = r"\begin{tablenotes}\item[a]" + "note " * 30 + r"\end{tablenotes}"
    pdf = latex(
        rf"\begin{{threeparttable}}\caption{{Yields}}{inner}{notes}\end{{threeparttable}}",
        r"\usepackage{threeparttable}",
    )
    assert pdf.text.startswith("Table 1: Yields R1")
    assert max(word.right for word in pdf.all("note")) == approx(pdf.all("text")[0].right + 10, abs=1.5)


@pytest.mark.parametrize(
    ("package", "frame"),
    [
        (r"\usepackage{mdframed}", r"\begin{mdframed}[innertopmargin=1cm]?\end{mdframed}"),
        (r"\usepackage{framed}", r"\begin{framed}?\end{framed}"),
        (r"\usepackage[breakable]{tcolorbox}", r"\begin{tcolorbox}[breakable,title=T]?\end{tcolorbox}"),
    ],
)
@pytest.mark.parametrize("lead", [0, 12, 22])
def test_it_breaks_in_a_frame(latex, package, frame, lead):
    pdf = latex("line\\par " * lead + frame.replace("?", "Text\\par" + BANDS + table(rows(60))), package)
    assert len(check(pdf, 60, slack=0)) <= 5
    assert pdf["R1"].page == (2 if lead == 22 else 1)


def test_it_breaks_over_beamers_slides(latex):
    body = rf"\begin{{frame}}[allowframebreaks]{{Stock}}{BANDS}{table(rows(40))}\end{{frame}}"
    pdf = latex(body, kind="beamer")
    assert len(check(pdf, 40, slack=0)) == len(pdf.texts) >= 3
    assert max(word.bottom for word in pdf.words) < pdf.sizes[0][1] - 10


def test_it_breaks_although_newpage_is_switched_off(latex):
    check(latex(r"{\let\newpage\relax" + BANDS + table(rows(70)) + "}"), 70)


def test_both_old_packages_count_as_loaded(latex):
    ask = (
        r"\makeatletter\@ifpackageloaded{xtab}{\@ifpackagelater{supertabular}{2020/01/01}{\def\x{both}}{}}{}"
    )
    later = r"\usepackage[errorshow]{xtab}\usepackage{supertabular}\setcounter{tracingst}{0}"
    check(pdf := latex(r"\x\par" + BANDS + table(rows(40)), after=ask + later), 40)
    assert pdf.text.startswith("both")


def test_acro_lists_its_acronyms_with_it(latex):
    preamble = r"\usepackage{array,acro}\DeclareAcronym{a}{short=AB,long=alpha beta}"
    assert (
        "AB alpha beta" in latex(r"\acs{a}\printacronyms[template=supertabular]", after=preamble, runs=2).text
    )


def test_glossaries_keeps_its_styles_for_supertabular(latex):
    preamble = (
        r"\usepackage[style=super]{glossaries}\makenoidxglossaries\newglossaryentry{a}{name=AB,description=d}"
    )
    assert "Glossary AB d" in latex(r"\gls{a}\printnoidxglossary", after=preamble, runs=2).text


@pytest.mark.parametrize("order", ["before", "after"])
def test_caption_treats_it_as_it_treats_the_old_packages(latex, order):
    setup = r"\captionsetup[supertabular]{name=Schedule}\captionsetup[xtabular]{name=List}"
    body = r"\topcaption*{Key}" + SHORT + r"\topcaption{A}" + SHORT + r"\bottomcaption{B}"
    pdf = latex(setup + body + table(rows(1), "supertabular"), **{order: r"\usepackage{caption}"})
    assert re.sub(r" R\d text", "", pdf.text) == "Key List 1: A Schedule 2: B"


def test_a_restyled_float_keeps_its_caption(latex):
    pdf = latex(
        r"\topcaption{C}" + SHORT, r"\usepackage{float}", r"\floatstyle{plaintop}\restylefloat{table}"
    )
    assert pdf.text.startswith("Table 1: C R1")


@pytest.mark.parametrize(
    ("body", "preamble", "warning"),
    [
        (table(rows(3) + r"R4 & \rule{1pt}{400pt}\\" + rows(3, 5)), "", "Row 4 is taller than the page"),
        (table(rows(7).replace(r"\\", r"\rule{1pt}{60pt}\\*")), "", "row 4 is parted from the next"),
        (r"\fbox{" + table(rows(7, text=r"\rule{1pt}{60pt}")) + "}", "", "cannot be broken in a box"),
        (
            table(rows(7)),
            r"\let\primitive\halign\def\ialign{\everycr{}\tabskip0pt\primitive}",
            "rows cannot be found",
        ),
    ],
)
def test_what_cannot_be_set_well_gets_a_warning_with_its_line(latex, body, preamble, warning):
    pdf = latex("\n\n" + body.replace("\n", " "), after=preamble, warning=f"input line 3: .*{warning}")
    assert sorted(numbers(pdf)) == list(range(1, 8))
