"""The packages that authors use. Where pdflatex is installed, it is the judge of what a cell shows."""

import io
import re
import unicodedata
from pathlib import Path

import pikepdf
import pytest
from PIL import Image
from pytest import approx

import foliotab as ft

from readback import Pdf, render, small_page, tool


def read(source, warnings=0):
    return render(ft.Latex(text=source), small_page(500, 500), warnings)


def tabular(body, spec="l"):
    return rf"\begin{{tabular}}{{{spec}}}{body}\end{{tabular}}"


def letters(text):
    return re.sub(r"[^0-9A-Za-z.,/()\[\]?]", "", unicodedata.normalize("NFKD", text))


def compare_with_pdflatex(folder, preamble, body, runs=1):
    source = rf"""\documentclass{{article}}\usepackage[T1]{{fontenc}}\usepackage{{lmodern}}{preamble}
        \pagestyle{{empty}}\begin{{document}}{body}\end{{document}}"""
    (folder / "t.tex").write_text(source)
    ours = render(ft.Latex("t.tex"))
    for _ in range(runs):
        assert tool("pdflatex", "-interaction=nonstopmode", "t.tex").returncode == 0
    return letters(ours.text), letters(Pdf("t.pdf").text)


NUMBERS = r"""\num{12345.678901} \\ \num{-.5e-3} \\ \num{1,5} \\ \num{e4} \\ \num{1.87\pm0.015} \\
    \num{12.3(4)} \\
    \num[separate-uncertainty]{1.2(3)} \\ \num[round-mode=places,round-precision=1]{2.25} \\ \num{+7} \\
    \num[round-mode=figures]{1234} \\ \num[scientific-notation=true]{0.00123} \\ \numlist{1;2;3} \\
    \num[output-decimal-marker={,},group-separator={.}]{1234567.5} \\ \numrange{1}{20} \\ \ang{12;3;4.5} \\
    \qty{3}{\kilo\gram\metre\per\second\squared} \\ \SI[per-mode=symbol]{9}{\joule\per\mole\per\kelvin} \\
    \si{kg.m/s^2} \\ \unit{\square\centi\metre} \\ \qtyrange{1}{2}{\kHz} \\ \qty{5}{\ppm} \\
    \SIrange[range-units=single]{1}{2}{\milli\litre}"""
TBLR = r"""\begin{tblr}{colspec={|X[2,l]|r|Q[c,2cm]|},hlines,row{1}={font=\bfseries},cell{2}{2}={cmd=\fbox}}
    Head & Two & Three \\ \SetCell[c=2]{c} Wide & & q \\ \hline[1pt] a & 1 & z \\ \end{tblr}"""


@pytest.mark.parametrize(
    ("preamble", "body"),
    [
        (r"\usepackage{siunitx}\DeclareSIUnit\ppm{ppm}", tabular(NUMBERS)),
        (r"\usepackage{siunitx}", tabular(r"{Mass} \\ 12.5 \\ 1.5e3 \\ \bfseries -7 \\ 3* \\", "S")),
        (r"\usepackage{dcolumn}", tabular(r"-12.5^{a} \\ 7 \\ \multicolumn{1}{c}{x.y}", "D{.}{,}{2.1}")),
        (r"\usepackage{tabularray}", TBLR),
        (r"\usepackage{makecell,adjustbox}", tabular(r"\thead{a\\b} \\ \adjustbox{max width=2cm}{c}")),
        ("", tabular(r"\hbox to 2cm{a\hss} \\ \raise2pt\hbox{b} \\ \vtop to 1cm{\hbox{c}\hbox{d}\vss}")),
    ],
    ids=["quantities", "S", "D", "tblr", "boxes", "primitives"],
)
def test_cells_show_what_pdflatex_shows(folder, preamble, body):
    ours, theirs = compare_with_pdflatex(folder, preamble, body)
    assert ours == theirs


@pytest.mark.parametrize("options", ["", "numbers", "numbers,sort&compress"])
def test_citations_are_natbibs(folder, options):
    cells = r"\citet{a} \\ \citep[see][p.~3]{a,b} \\ \citeauthor{b} \\ \citep{a,b,c} \\ \cite{c}"
    items = r"\bibitem[Oak(2001)]{a} x \bibitem[Elm et~al.(2002)Elm, Ash]{b} y \bibitem[Yew(2003)]{c} z"
    body = rf"{tabular(cells)}\newpage\begin{{thebibliography}}{{9}}{items}\end{{thebibliography}}"
    ours, theirs = compare_with_pdflatex(folder, rf"\usepackage[round,{options}]{{natbib}}", body, runs=2)
    assert ours == theirs.partition("References")[0]


def test_every_text_symbol_is_the_character_that_latex_reads_as_it():
    listed = Path(tool("kpsewhich", "ts1enc.dfu").stdout.strip()).read_text()
    pairs = re.findall(r"Character\{(\w{4})\}\{\\(text\w+)\}", listed)
    known = {name: chr(int(point, 16)) for point, name in pairs if name != "textasteriskcentered"}
    assert len(known) > 60
    from foliotab.readers.latex.text.symbols import text_symbol

    def plain(char):
        return unicodedata.normalize("NFC", char)

    assert {name: plain(text_symbol(name)) for name in known} == {n: plain(c) for n, c in known.items()}


@pytest.mark.parametrize("spec", ["S", "S[table-format=5.3]", "D{.}{.}{-1}", "D{.}{.}{1}"])
def test_numbers_line_up_on_their_marks(spec):
    pdf = read(tabular(r"1.25 \\ 431.5 \\ 77", spec))
    digit = (pdf["77"].right - pdf["77"].left) / 2
    assert pdf["1.25"].left + digit == approx(pdf["431.5"].left + 3 * digit, abs=0.05)
    assert pdf["77"].right == approx(pdf["1.25"].left + digit, abs=0.05)


def test_a_longtblr_has_its_caption_head_foot_and_notes():
    rows = "".join(rf"R{n} & x \\" for n in range(60))
    outer = r"[caption={Stock},label=t,note{a}={Dry.},remark{Source}={Ledger}]"
    body = rf"Code & Name\TblrNote{{a}} \\ {rows} Foot & \ref{{t}} \\"
    pdf = read(rf"\begin{{longtblr}}{outer}{{colspec={{ll}},rowhead=1,rowfoot=1}}{body}\end{{longtblr}}")
    pages = [" ".join(re.sub(r"R\d+ x", "", text).split()) for text in pdf.texts]
    assert pages[0] == "Table 1: Stock Code Namea Foot 1 Continued on next page"
    assert pages[-1] == "Table 1: Stock (Continued) Code Namea Foot 1 a Dry. Source: Ledger"
    assert re.findall(r"R(\d+)", pdf.text) == list(map(str, range(60)))


def test_tblr_colours_rules_and_row_spans():
    keys = r"colspec={ll},row{odd}={bg=red},hline{Z}={2}{2pt,blue},cell{1}{1}={r=2}{green}"
    pdf = read(rf"\begin{{tblr}}{{{keys}}}Span & a \\ & b \\ c & d \end{{tblr}}")
    assert pdf["a"].baseline < pdf["Span"].baseline < pdf["b"].baseline
    (rule,) = (shape for shape in pdf.shapes if shape.color == (0, 0, 255))
    assert pdf["c"].right < rule.left < pdf["d"].left
    assert {shape.color for shape in pdf.shapes} == {(255, 0, 0), (0, 255, 0), (0, 0, 255)}


@pytest.mark.parametrize(
    "source",
    [
        r"\begin{threeparttable}\begin{tabular}{l}x\tnote{a}\end{tabular}"
        r"\begin{tablenotes}[flushleft]\item[a] Dry.\end{tablenotes}\end{threeparttable}",
        r"\begin{TableNotes}\item[a] Dry.\end{TableNotes}"
        r"\begin{longtable}{l}\insertTableNotes\endlastfoot x\tnote{a}\end{longtable}",
        r"\begin{tabular}{l}x\textsuperscript{a}\end{tabular}"
        r"\begin{minipage}{\linewidth}\textsuperscript{a} Dry.\end{minipage}",
    ],
)
def test_notes_stand_under_the_table(source):
    assert read(source).text.replace(" ", "") == "xaaDry."


def test_a_footnotetext_goes_to_the_part_with_its_mark():
    body = r"A\footnotemark \\" + r"x \\" * 60 + r"B\footnotemark"
    texts = r"\addtocounter{footnote}{-1}\footnotetext{First.}\stepcounter{footnote}\footnotetext{Second.}"
    pdf = read(rf"Prose\footnote{{p}}\begin{{longtable}}{{l}}{body}\end{{longtable}}{texts}")
    assert [re.sub(r"[x\s]", "", text) for text in pdf.texts] == ["A22First.", "B33Second."]


def placed_pictures(pdf):
    with pikepdf.open(io.BytesIO(pdf.data)) as document:
        steps = pikepdf.parse_content_stream(document.pages[0], "cm")
        return [(round(float(step.operands[0])), round(float(step.operands[3]))) for step in steps]


def test_pictures_are_found_and_sized_as_graphicx_does(folder):
    (folder / "art").mkdir()
    Image.new("RGB", (144, 72), "red").save("art/a.png")
    Image.new("RGB", (144, 72), "blue").save("art/b.jpg", dpi=(144, 144))
    keys = (
        "",
        "width=1in",
        "height=18bp",
        "scale=.5",
        "width=1in,height=1in",
        "keepaspectratio,width=1in,height=1in",
    )
    cells = "".join(rf"\includegraphics[{each}]{{a}}\\" for each in keys) + r"\includegraphics{b.jpg}"
    (folder / "t.tex").write_text(r"\graphicspath{{other/}{art/}}" + tabular(cells))
    pdf = render(ft.Latex("t.tex"))
    assert placed_pictures(pdf) == [(144, 72), (72, 36), (36, 18), (72, 36), (72, 72), (72, 36), (72, 36)]


def test_a_picture_outside_the_folder_and_a_drawing_leave_a_box_and_a_warning(folder):
    Image.new("RGB", (9, 9)).save("outside.png")
    (folder / "doc").mkdir()
    drawings = r"\tikz[x=1]\fill (0,0) circle (2pt); & \begin{tikzpicture}\node{a & b};\end{tikzpicture}"
    (folder / "doc/t.tex").write_text(tabular(rf"Tea\includegraphics{{../outside}} & {drawings}", "lll"))
    pdf = render(ft.Latex("doc/t.tex"), small_page(), warnings=2)
    assert (pdf.text, placed_pictures(pdf), len(pdf.shapes)) == ("Tea", [], 3 * 4)


@pytest.mark.parametrize(
    "box", [r"\resizebox{\textwidth}{!}{%s}", r"\begin{adjustbox}{max width=\textwidth}%s\end{adjustbox}"]
)
def test_a_table_in_a_scaling_box_shrinks_to_the_line(box):
    pdf = read(box % tabular("&".join(["several words in a cell"] * 8), "l" * 8))
    assert len({word.baseline for word in pdf.words}) == 1
    assert 460 < max(word.right for word in pdf.words) <= 490


@pytest.mark.parametrize(
    "definition",
    [
        r"\lstnewenvironment{code}[1][]{}{}",
        r"\DefineVerbatimEnvironment{code}{Verbatim}{}",
        r"\newminted[code]{c}{}",
        r"\newtcblisting{code}{}",
        r"\newenvironment{code}{\verbatim}{\endverbatim}",
        r"\newenvironment{code}{\VerbatimEnvironment\begin{Verbatim}[x]}{\end{Verbatim}}",
    ],
)
def test_a_verbatim_environment_of_any_origin_is_only_text(definition):
    listing = "\\begin{code}\n" + tabular("Shown") + "\nif { $ %\n\\end{code}"
    assert read(definition + listing + tabular("Real")).text == "Real"
    assert read(definition + tabular("\\begin{code}\na & {b\n\\end{code}", "p{5cm}")).text == "a & {b"


def test_a_class_and_a_package_beside_the_document_give_their_definitions(folder):
    (folder / "house.cls").write_text(
        r"""\LoadClass[12pt]{article}\RequirePackage{goods}\def\tablename{Exhibit}
        \def\caption{\own@caption}\def\hline{\noalign{\ifnum0=`}\fi\own}\def\endless#1\stop{}\endless {"""
    )
    (folder / "goods.sty").write_text(r"\newcommand\unit@word{kg}\newcommand\num[1]{#1 \unit@word}")
    (folder / "longtable.sty").write_text(r"\def\longtable{broken}")
    table = r"\begin{longtable}{l}\caption{Tea}\\\hline\num{3}\end{longtable}"
    (folder / "t.tex").write_text(
        rf"\documentclass{{house}}\usepackage{{longtable}}\begin{{document}}{table}"
    )
    pdf = render(ft.Latex("t.tex"), ft.Page(running_foot=""))
    assert (pdf.text, pdf["kg"].size) == ("Exhibit 1: Tea 3 kg", approx(12, abs=0.1))


def test_a_chapter_gets_the_preamble_of_the_document_that_reads_it(folder):
    main = "\\documentclass{book}\\newcommand\\tea{Assam}\n\\begin{document}\n\\include{part}\\end{document}"
    (folder / "main.tex").write_text(main)
    (folder / "part.tex").write_text(tabular(r"\tea"))
    assert render(ft.Latex("part.tex"), small_page()).text == "Assam"


def test_references_come_from_the_aux_and_bbl_files(folder):
    (folder / "t.aux").write_text(r"\newlabel{eq:a}{{2.4}{17}{Sums}{equation.2.4}{}}\bibcite{k}{Oak01}")
    (folder / "t.bbl").write_text(
        r"\begin{thebibliography}{9}\bibitem{m} x \bibitem{n} y\end{thebibliography}"
    )
    cells = r"\eqref{eq:a} \pageref{eq:a} \autoref{eq:a} \nameref{eq:a} \cite{k,n} \cite{none} \ref{none}"
    (folder / "t.tex").write_text(tabular(cells) + r"\bibliography{refs}")
    pdf = render(ft.Latex("t.tex"), small_page(width=500), warnings=2)
    assert pdf.text == "(2.4) 17 Equation 2.4 Sums [Oak01, 2] [?] ??"


@pytest.mark.parametrize(
    "bad", [r"a & b & c", r"\textbf{a \\", r"$a & b", r"a}", r"\def\x{\x}\x", r"\begin{minipage}{1cm} a"]
)
def test_a_table_that_cannot_be_read_costs_no_other(bad):
    source = "\n".join([tabular("First"), tabular(bad, "ll"), tabular("Third")])
    pdf = read(source, warnings=1)
    assert pdf.text == "First Third"
    assert re.match("LaTeX source, line 2: .*this table is left out", pdf.report.warnings[0])
    with pytest.raises(ft.FoliotabError, match="line 2"):
        ft.Latex(text=source).to_bytes(strict=True)


@pytest.mark.parametrize("name", ["deluxetable", "grid"])
def test_an_unknown_environment_that_looks_like_a_table_is_named(name):
    unknown = rf"\begin{{{name}}}a & b\\\end{{{name}}}\begin{{align}}a &= b\end{{align}}"
    assert f"{name} looks like a table" in read(unknown + tabular("x"), warnings=1).report.warnings[0]
    with pytest.raises(ft.FoliotabError, match=f"{name} looks like a table"):
        read(unknown)


def test_a_word_is_broken_only_as_the_last_resort():
    word = "Unbreakable_identifier_0123456789"
    assert read(tabular(f"{word} & b", "p{1cm}l")).text == f"{word} b"
    assert any("is broken" in each for each in ft.Latex(text=tabular(word * 9)).write(io.BytesIO()).warnings)


def test_rows_lie_alike_whether_they_are_set_by_column_or_cell_by_cell(monkeypatch):
    row = r"Ärger & \textbf{b} & \emph{so many words that they must wrap} & $-1.5$ & {\Large g} \\ \hline "
    source = tabular((r"plain & text & too & 12 & \\ \rowcolor{red} " + row) * 12, "|l|r|p{3cm}|r|c|")
    by_column = read(source)
    monkeypatch.setattr("foliotab.readers.latex.tables.rows._FEWEST_FOR_COLUMNS", 1000)
    by_cell = read(source)
    assert [word.text for word in by_column.words] == [word.text for word in by_cell.words]
    for one, other in zip(by_column.words, by_cell.words, strict=True):
        assert (one.left, one.baseline) == approx((other.left, other.baseline), abs=0.03)


@pytest.mark.parametrize(
    "source",
    [
        r"\makeatletter\def\cr@{\let\\\@arraycr}\begin{supertabular}{m{2cm}m{2cm}}a&\centering\cr@ 1\\b&2\\"
        r"\end{supertabular}",
        tabular(r"a&\multicolumn{1}{>{\raggedleft}m{\dimexpr 1in+0\tabcolsep}}{1}\\b&2", "ll"),
        tabular(r"a&1\\b&2", r"lm{2cm}<{\centering}"),
        tabular(r"\multicolumn{1}{c}{\multirow{2}{*}{a}}&1\\&\\b&2", "ll"),
        tabular(r"\\[-1.8ex]\hline a&\multicolumn{1}{c}{1}\\b&2\sym{}", r"@{\extracolsep{5pt}}lD{.}{.}{-3}"),
        r"\begin{tabu} to \linewidth{>{\raggedright}X>{\raggedleft}X}a&1\\b&2\end{tabu}",
    ],
    ids=["Writer2LaTeX", "flextable", "ending", "pandoc", "stargazer and esttab", "kableExtra"],
)
def test_the_habits_of_programs_that_write_tables(source):
    assert read(source).text == "a 1 b 2"


TABBING = r"""\begin{tabbing} xxxxxx\=xxxxxxxx\=\kill Tea \> Caf\a'e \> \textbf{1} \+\\[2pt]
    Milk \> 2 \-\\ A long line that passes every stop \end{tabbing}"""
STRINGS = r"""\IfSubStr{teapot}{apo}{in}{out} \IfBeginWith{tea}{e}{yes}{no} \StrLen{milk} \StrLeft{sugar}{2}
    \StrRight{sugar}{2} \StrMid{sugar}{2}{4} \StrGobbleLeft{sugar}{1} \StrGobbleRight{sugar}{1}
    \StrBehind{a-b}{-}[\rest]\rest\ \StrSubstitute{abab}{a}{x} \IfStrEqCase{b}{{a}{1}{b}{2}}[3]"""
MATH_ROWS = r"""\begin{tblr}{colspec={SS},row{1}={guard,mode=math}}
    t\mathbin{/}\unit{\second} & \mathrm{d}x \\ 1.5 & 2 \\ \end{tblr}"""
PLAIN_PERCENT = r"""\def\name{\code}\def\code{\begingroup\catcode`\%=12 \catcode`\&=12 \docode}
    \def\docode#1{\texttt{#1}\endgroup}"""
BOXES = r"{\mathversion{bold}$a$} \\ \parbox{3cm}{\leftline{b}\rightline{c}} \\ \setbox0=\hbox{d}e\box0"


@pytest.mark.parametrize(
    ("preamble", "body"),
    [
        ("", TABBING),
        (
            r"\newenvironment{bids}{\begin{tabbing}West \= East \\}{\end{tabbing}}",
            r"\begin{bids}1 \> 2\end{bids}",
        ),
        ("", tabular(r"\parbox{4cm}{\begin{tabbing}b \= c \\ d \> e\end{tabbing}}")),
        (r"\usepackage{xstring}", tabular(STRINGS)),
        (r"\usepackage{tabularray,siunitx}\UseTblrLibrary{siunitx}", MATH_ROWS),
        (PLAIN_PERCENT, "\n" + tabular(r"\name{a%b&c} & d \\ e & \code{f%g}", "ll")),
        (r"\DeclareRobustCommand\_{\texttt{\char`\_}}", r"\vphantom{\_}" + tabular(r"a\_b")),
        ("", tabular(BOXES)),
        (r"\usepackage[version=4]{mhchem}", tabular(r"\ce{H2O} \\ \ce{2Na+ + Ca(OH)2}")),
        (r"\usepackage{physics}", tabular(r"$\qty(a) \abs*{b} \ket{c} \vb{e} \dd x$")),
        (r"\usepackage{SIunits}", tabular(r"3 \kilo\metre, 2 \milli\second")),
        (r"\usepackage{numprint}\npdecimalsign{.}", tabular(r"12.5 \\ 3.25", "n{2}{2}")),
    ],
    ids=[
        "tabbing",
        "own tabbing",
        "inner tabbing",
        "xstring",
        "guard",
        "catcode",
        "char",
        "boxes",
        "ce",
        "physics",
        "units",
        "n",
    ],
)
def test_further_constructs_show_what_pdflatex_shows(folder, preamble, body):
    ours, theirs = compare_with_pdflatex(folder, preamble, body)
    assert ours == theirs


def test_the_stops_of_tabbing_line_up():
    pdf = read(TABBING)
    assert (pdf["Milk"].left, pdf["2"].left) == (approx(pdf["Café"].left), approx(pdf["1"].left))
    assert pdf["A"].left == approx(pdf["Tea"].left)
    assert pdf["stop"].right > pdf["1"].right


def test_a_formula_has_its_counts_below_and_its_charge_above():
    pdf = read(tabular(r"\ce{X _2 Y ^{3+}}"))
    assert pdf["2"].baseline > pdf["X"].baseline > pdf["3+"].baseline


def test_koma_captions_and_chinese_sizes_are_known():
    cells = r"\Ifpdfoutput{Tea}{Milk} \heiti\zihao{-3}Large \wuhao Small"
    pdf = read(rf"\begin{{table}}\captionabove{{Stock}}{tabular(cells)}\end{{table}}")
    assert pdf.text == "Table 1: Stock Tea Large Small"
    assert (pdf["Large"].size, pdf["Small"].size) == (approx(15, abs=0.1), approx(10.5, abs=0.1))


def test_unknown_rules_and_struts_print_no_name():
    pdf = read(tabular(r"\houserule Tea\Tstrut & 3 \\ \houserule & more", "ll"), warnings=2)
    assert pdf.text == "Tea 3 more"


@pytest.mark.parametrize("name", ["aligned", "gathered", "cases*", "dcases"])
def test_math_environments_are_set_without_their_lengths(name):
    pdf = read(tabular(rf"$\begin{{{name}}} a & 1 \\[2pt] b & 3 \end{{{name}}}$"))
    assert letters(pdf.text) == "a1b3"


def test_an_end_without_a_name_in_math_is_passed_over():
    assert read(tabular(r"$\if\\\end{}a\fi$ Tea")).text == "a Tea"


def test_greek_letters_in_text_are_known():
    assert read(tabular(r"\textDelta\textlambda\Uppsi\uptau")).text == "ΔλΨτ"


def test_a_column_built_from_the_parts_of_dcolumn(folder):
    preamble = r"""\usepackage{dcolumn,etoolbox}\makeatletter
        \newcolumntype{T}{>{\textfont0 =\the\font\DC@{.}{.}{3.2}}c<{\DC@end}}\makeatother"""
    body = tabular(r"12.5 & \ifnumodd{3}{odd}{even} \\ 0.25 & \ifnumodd{2*3}{odd}{even}", "Tl")
    ours, theirs = compare_with_pdflatex(folder, preamble, body)
    assert ours == theirs


def test_tabu_keeps_its_x_column_where_the_document_has_one_too():
    tabu = r"\begin{tabu} to 9cm {X[0.3,r,p] X[0.7,l,p]} Tea & Assam\end{tabu}"
    pdf = read(r"\newcolumntype{X}[1]{p{#1}}" + tabu)
    assert pdf.text == "Tea Assam"
    assert pdf["Assam"].left - pdf["Tea"].right == pytest.approx(12, abs=1)


def test_scripts_before_a_letter(folder):
    body = tabular(r"$\prescript{14}{}{\mathrm{C}}$")
    assert compare_with_pdflatex(folder, r"\usepackage{mathtools}", body) == ("14C", "14C")
