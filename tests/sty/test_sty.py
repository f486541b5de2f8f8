"""Tables alone: what foliotab.sty gets right in one run."""

import random
import re

import pytest
from pytest import approx

from foliotab.cli.main import main
from foliotab.paginate import Heights, Paginator

from latex_documents import BANDS, STY, TOP, WIDTH, check, parts, rows, table


def test_the_command_prints_the_package(capsys):
    assert (main(["--print-sty"]), capsys.readouterr().out) == (0, STY)


@pytest.mark.parametrize(
    "name",
    [mp + name + star for mp in ("", "mp") for name in ("supertabular", "xtabular") for star in ("", "*")],
)
def test_every_environment(latex, name):
    pdf = latex(BANDS + table(rows(70), name, r"@{\extracolsep{\fill}}lr@{}"))
    assert len(check(pdf, 70)) == 4
    assert len({round(word.right) for word in pdf.all("text")}) == 1
    assert (pdf.all("text")[0].right == approx(TOP + 226.8, abs=0.5)) == name.endswith("*")


@pytest.mark.parametrize(
    ("name", "second"), [("supertabular", "HEADB x R2 text TAILA"), ("xtabular", "HEADB x R2 text TAILB")]
)
def test_lifetimes(latex, name, second):
    pdf = latex(rf"{{{BANDS}\tablecaption{{C}}}}" + table(rows(1), name) + table(rows(1, 2), name))
    assert pdf.text == f"Table 1: C HEADA x R1 text TAILB {second}"


def test_any_token_may_follow_the_end_of_a_row(latex):
    body = (
        r"a&b\\ &c\\\hline &d\\\hline\hline e\\ [2pt] f\\* &g\\\hline[h]\\{i}\\$j$\\ \multicolumn{2}{c}{k}\\"
    )
    for packages in ("amsmath", "array"):
        assert latex(table(body), rf"\usepackage{{{packages}}}").text == "a b c d e f g [h] i j k"


def test_with_amsmath_a_star_after_a_space_is_text(latex):
    assert latex(table(r"aa & b\\ *c & d\\"), r"\usepackage{amsmath}").text == "aa b *c d"


def test_a_table_without_rows_or_heads(latex):
    assert latex(table("") + BANDS + table("")).text == "HEADA x TAILB"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (r"\usepackage{supertabular}", ""),
        (r"\usepackage{xtab}\usepackage{caption}", ""),
        ("", r"\usepackage{xtab,supertabular,caption}"),
    ],
)
def test_it_takes_over_from_the_old_packages(latex, before, after):
    check(latex(BANDS + r"\topcaption{C}" + table(rows(50), "supertabular"), before, after), 50)


@pytest.mark.parametrize("engine", ["pdflatex", "lualatex"])
def test_footnotes_are_lettered_afresh_under_the_part_that_cites_them(latex, engine):
    body = "".join(f"R{n} & text " + rf"\footnote{{NOTE{n}x}}" * (n % 7 == 0) + "\\\\" for n in range(1, 61))
    pdf = latex(BANDS + table(body, "mpxtabular", "lp{3cm}"), engine=engine)
    for text in check(pdf, 60, slack=0):
        cited = [n for n in re.findall(r"\bR(\d+)", text) if int(n) % 7 == 0]
        assert re.findall(r"(\w) ?NOTE(\d+)", text) == list(zip("abcd", cited, strict=False))
    for number in range(1, len(pdf.texts) + 1):
        marks = [
            word.text for word in pdf.words if word.page == number and word.left > 70 and len(word.text) == 1
        ]
        assert "".join(marks).replace("x", "") == "abcd"[: pdf.on_page(number).count("NOTE")]


def test_footnotes_in_heads_and_captions(latex):
    bands = r"\tablehead{H\footnote{HN} & x\\}\topcaption[s]{C\footnote{CN}}"
    pdf = latex(bands + table(r"a\footnote{RN} & b\\" + rows(30), "mpsupertabular"))
    assert [re.findall(r"(\w) ?(\w)N", text) for text in parts(pdf)] == [
        [("a", "C"), ("b", "H"), ("c", "R")],
        [("a", "H")],
    ]


@pytest.mark.parametrize(
    ("packages", "kind"),
    [
        ("", "article"),
        ("hyperref", "article"),
        ("caption", "article"),
        ("caption,hyperref,cleveref", "article"),
        ("hyperref", "scrartcl"),
    ],
)
def test_captions_labels_and_the_list_of_tables(latex, packages, kind):
    first = r"\topcaption[Short]{Long}\label{a}" + BANDS + table(rows(30))
    second = (
        r"\bottomcaption{Under\label{b}}\tablehead{}\tablelasthead{}\tabletail{}\tablelasttail{}"
        + table("y & z")
    )
    body = rf"\listoftables\thispagestyle{{empty}} See \ref{{a}}, \ref{{b}}.\newpage {first}{second}"
    pdf = latex(body, after=rf"\usepackage{{{packages}}}" * bool(packages), runs=2, kind=kind)
    assert re.sub(r"[ .]+", " ", pdf.on_page(1)).strip() == "List of Tables 1 Short 2 2 Under 3 See 1, 2"
    assert pdf.on_page(2).startswith("Table 1: Long HEADA")
    assert pdf.on_page(3).endswith("y z Table 2: Under")


@pytest.mark.parametrize("lines", range(17, 25))
@pytest.mark.parametrize("opening", ["", r"\begin{center}"])
def test_a_heading_and_a_caption_stay_with_the_first_row(latex, lines, opening):
    body = (
        "line\\par " * lines + rf"\section{{SECTION}}{opening}\topcaption{{CAPTION}}{BANDS}" + table(rows(30))
    )
    pdf = latex(body + opening.replace("begin", "end"))
    check(pdf, 30)
    assert pdf["SECTION"].page == pdf["CAPTION"].page == pdf["R1"].page <= 2


@pytest.mark.parametrize(
    ("packages", "rule", "cell"),
    [
        ("", r"\hline", r"\verb|a&%b|"),
        ("", r"\cline{2-2}", r"\begin{tabular}[t]{c}p\\*q\end{tabular}"),
        ("array", r"\hline\hline", r"\multicolumn{1}{>{\bfseries}c}{m}"),
        ("booktabs", r"\cmidrule(l){1-2}\addlinespace", r"$\begin{array}{c}p\\q\end{array}$"),
        ("colortbl,booktabs", r"\midrule\rowcolor[gray]{.9}", r"\cellcolor{red}c"),
        ("hhline", r"\hhline{=-}", "t"),
        ("array,multirow", r"\hline", r"\multirow{1}{*}{m}"),
    ],
)
def test_a_rule_stays_with_the_row_above_it(latex, packages, rule, cell):
    body = "".join(f"R{n} & {cell}\\\\{rule}\n" for n in range(1, 46)) + r"R46 & last"
    bands = BANDS.replace(r"\hline", "")
    pdf = latex(bands + table(body), after=rf"\usepackage{{{packages}}}" * bool(packages))
    check(pdf, 46, slack=40)
    for tail in pdf.all("TAILA"):
        last = max(
            word.baseline for word in pdf.words if word.page == tail.page and re.match(r"R\d", word.text)
        )
        assert any(shape.page == tail.page and last < shape.top < tail.top for shape in pdf.shapes)
    assert ("a&%b" in pdf.text) == ("verb" in cell)


@pytest.mark.parametrize(
    ("before", "within", "stop"),
    [
        ("", "", 25),
        ("", r"\shrinkheight{24pt}", 23),
        ("", r"\shrinkheight{-50pt}", 25),
        ("", r"\setSTheight{37pt}", 5),
        ("", r"\pagebreak ", 2),
        ("", r"\newpage ", 2),
        (r"\xentrystretch{0.25}", "", 20),
        (r"\xentrystretch{-0.5}", "", 25),
    ],
)
def test_room_commands(latex, before, within, stop):
    assert parts(latex(before + table(rows(2) + within + rows(30, 3))))[0].endswith(f"R{stop} text")


def test_tracing(latex):
    assert "foliotab:" not in latex(table(rows(30))).log
    log = latex(r"\sttraceon" + table(rows(30))).log
    assert "foliotab: row 30: 12.0pt" in log or "foliotab: row 30: 11.9" in log
    assert "foliotab: part 2: rows 26-30" in log
    assert "foliotab: row" not in (
        log := latex(table(rows(1)), before=r"\PassOptionsToPackage{pageshow}{foliotab}").log
    )
    assert "foliotab: part 1" in log


@pytest.mark.parametrize(("environment", "share"), [("flushleft", 0), ("center", 0.5), ("flushright", 1)])
def test_alignment(latex, environment, share):
    pdf = latex(rf"\begin{{{environment}}}{BANDS}{table(rows(40))}\end{{{environment}}}After")
    check(pdf, 40)
    for rule in pdf.shapes:
        assert rule.left == approx(TOP + share * (WIDTH - rule.right + rule.left), abs=0.6)


def test_floats_and_page_footnotes_take_their_room(latex):
    floats = "".join(
        rf"\begin{{figure}}[{where}]FLOAT\rule{{1pt}}{{70pt}}\end{{figure}}" for where in "tbtttp"
    )
    pdf = latex(rf"Text\footnote{{PAGENOTE}}{floats}" + BANDS + table(rows(60)))
    check(pdf, 60, slack=0)
    assert len(pdf.all("FLOAT")) == 6
    assert pdf["R1"].page == 1
    assert any(
        word.page > 1 and word.page in {tail.page for tail in pdf.all("TAILA")} for word in pdf.all("FLOAT")
    )


@pytest.mark.parametrize("engine", ["pdflatex", "lualatex"])
def test_twocolumn(latex, engine):
    assert (
        len(check(latex(r"Text\par" + BANDS + table(rows(90)), options="twocolumn", engine=engine), 90, 2))
        == 5
    )


@pytest.mark.parametrize(("columns", "lead"), [(2, 0), (3, 5), (2, 25)])
def test_multicols(latex, columns, lead):
    inner = "line\\par " * lead + BANDS + table(rows(130))
    pdf = latex(
        rf"Above\par\vspace{{2cm}}\begin{{multicols}}{{{columns}}}{inner}\end{{multicols}}Below",
        r"\usepackage{multicol}",
    )
    assert len(check(pdf, 130, columns, slack=50)) <= 8


def test_landscape(latex):
    pdf = latex(
        rf"Before\begin{{landscape}}{BANDS}{table(rows(70))}\end{{landscape}}After", r"\usepackage{lscape}"
    )
    counts = [len(re.findall(r"R\d", text)) for text in pdf.texts]
    assert (counts[:2], sum(counts)) == ([0, 31], 70)


@pytest.mark.parametrize(
    "box", [r"\begin{minipage}{5cm}?\end{minipage}", r"\begin{table}?\end{table}", r"\fbox{?}"]
)
def test_in_a_box_it_is_one_part(latex, box):
    pdf = latex("line\\par " * 20 + box.replace("?", BANDS + table(rows(6) + r"\pagebreak " + rows(6, 7))))
    assert len(check(pdf, 12)) == 1


def test_five_thousand_rows_fit_the_default_memory(latex):
    body = "".join(f"R{n} & {n * 7} & stone & river lamp & {n % 97}.25 & north\\\\\n" for n in range(1, 5001))
    pdf = latex(table(body, spec="lrllrl"), r"\usepackage{array}")
    assert re.findall(r"R(\d+)", pdf.text) == [str(n) for n in range(1, 5001)]


@pytest.mark.parametrize("seed", range(6))
def test_the_package_breaks_where_the_paginator_does(latex, seed):
    rng = random.Random(seed)
    heights = [rng.choice([12, 12, rng.randint(12, 70)]) for _ in range(rng.randint(40, 70))]
    keeps = {row for row in range(len(heights)) if rng.random() < 0.3}
    first, head, last_head, tail, last_tail = (rng.randint(12, 60) for _ in range(5))

    class Furniture:
        def above(self, part, start, last):
            return first if part == 0 else last_head if last else head

        def below(self, part, start, stop, last):
            return last_tail if last else tail

        def least_below(self, part):
            return tail

    paginator, stops = (
        Paginator([Heights(heights, [int(row in keeps) for row in range(len(heights))])], Furniture()),
        [],
    )
    while not paginator.done:
        paginator.accept(part := paginator.propose(301, 301))  # 300bp in TeX's points.
        stops.append(part.stop)

    def row(text, height, star=False):
        return rf"\smash{{{text}}}\rule{{0pt}}{{{height}pt}}\\{'*' * star}"

    names = {"firsthead": first, "head": head, "lasthead": last_head, "tail": tail, "lasttail": last_tail}
    bands = "".join(rf"\table{name}{{{row('x', height)}}}" for name, height in names.items())
    body = "".join(row(f"R{n + 1}", height, n in keeps) for n, height in enumerate(heights))
    pdf = latex(r"\renewcommand\arraystretch{0}" + bands + table(body, spec="l"))
    assert [int(re.findall(r"R(\d+)", text)[-1]) for text in pdf.texts] == stops
