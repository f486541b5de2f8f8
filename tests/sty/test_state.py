"""Heads, tails, rows and notes that print the state at a break, and the second run that this may take."""

import re

import pytest

from latex_documents import BANDS, check, parts, rows, table

ENGINES = ["pdflatex", "lualatex", "xelatex"]
SUM = r"\newcounter{sum}"
CARRIED = r"""\tablefirsthead{Code & Sum\\}\tablehead{Brought & \thesum\\}
\tablelasthead{Last & \arabic{sum}\\}\tabletail{Carried & \thesum\\}\tablelasttail{Total & \thesum\\}"""
ADDING = r"\stepcounter{sum}"


def settled(latex, body, **options):
    """The first run must ask for a second, and the second for none."""
    first = latex(body, warning="Rerun", **options)
    second = latex(body, **options)
    assert re.findall(r"\bR\d+", first.text) == re.findall(r"\bR\d+", second.text)
    return second


def share_a_left_edge(words):
    return max(word.left for word in words) - min(word.left for word in words) < 0.1


def check_carried(pdf, count):
    texts = [text for text in parts(pdf) if "R" in text]
    stops = [re.findall(r"R(\d+)", text)[-1] for text in texts]
    assert [text.split()[-1] for text in texts] == stops
    assert [text.split()[1] for text in texts[1:]] == stops[:-1]
    assert (texts[-1].split()[0], stops[-1]) == ("Last", str(count))


@pytest.mark.parametrize("engine", ENGINES)
def test_a_sum_is_carried(latex, engine):
    check_carried(settled(latex, CARRIED + table(rows(80, text=ADDING)), after=SUM, engine=engine), 80)


def test_a_sum_is_carried_through_many_chunks(latex):
    preamble = SUM + r"\setcounter{foliotabmemory}{30000}"
    check_carried(settled(latex, CARRIED + table(rows(400, text=ADDING)), after=preamble), 400)


@pytest.mark.parametrize(("lead", "count"), [(10, 80), (0, 40), (0, 130)])
def test_after_an_edit_it_settles_in_the_second_run_again(latex, lead, count):
    latex(CARRIED + table(rows(80, text=ADDING)), after=SUM, runs=2)
    edited = "line\\par " * lead + CARRIED + table(rows(count, text=ADDING))
    check_carried(settled(latex, edited, after=SUM), count)


@pytest.mark.parametrize(("lead", "count"), [(10, 80), (0, 60), (0, 130)])
def test_a_table_that_prints_no_state_needs_one_run_after_an_edit_too(latex, lead, count):
    latex(BANDS + table(rows(80)))
    check(latex("line\\par " * lead + BANDS + table(rows(count, text="longer text"))), count)


def test_the_second_run_of_a_plain_table_changes_nothing(latex):
    body = BANDS.replace("HEADB", "HEADB, continued") + table(rows(80).replace("\n", r"\hline "))
    first, second = latex(body), latex(body)
    assert (first.words, first.shapes) == (second.words, second.shapes)
    assert share_a_left_edge(first.all("text"))


@pytest.mark.parametrize("engine", ENGINES)
def test_a_head_prints_its_page(latex, engine):
    pdf = settled(latex, r"x\newpage\tablehead{Sheet & \thepage\\}" + table(rows(60)), engine=engine)
    assert re.findall(r"Sheet (\d)", pdf.text) == ["2", "3", "4"]


@pytest.mark.parametrize("engine", ENGINES[:2])
def test_a_row_prints_its_page(latex, engine):
    pdf = settled(latex, table(rows(60, text=r"\ifodd\thepage odd\fi p\thepage")), engine=engine)
    assert [set(re.findall(r"\w*p\d", text)) for text in pdf.texts] == [{"oddp1"}, {"p2"}, {"oddp3"}]


def test_a_head_prints_a_macro_that_rows_set(latex):
    body = r"\gdef\group{Fruit}" + rows(40) + r"\gdef\group{Nuts}" + rows(20, 41) + r"\gdef\group{}end\\"
    bands = r"\def\group{}\tablefirsthead{}\tablehead{\multicolumn{2}{l}{\textit{\group} again}\\}"
    assert re.findall(r"(\w+) again", settled(latex, bands + table(body)).text) == ["Fruit", "Nuts"]


def test_a_head_is_changed_between_rows(latex):
    body = rows(30) + r"\noalign{\tablehead{Later & x\\}}" + rows(30, 31)
    pdf = settled(latex, r"\tablehead{Early & x\\}" + table(body))
    assert [text.split()[0] for text in pdf.texts] == ["Early", "Early", "Later"]


def test_a_head_is_typeset_once_for_each_time_that_it_is_printed(latex):
    body = r"\tablehead{\stepcounter{sum}Part & \thesum\\}" + table(rows(60)) + r"\par Parts: \thesum"
    assert re.findall(r"Parts?:? (\d)", settled(latex, body, after=SUM).text) == ["1", "2", "3", "3"]


def test_a_number_that_the_first_head_steps_needs_one_run(latex):
    bands = r"\tablefirsthead{\stepcounter{table}Table & \thetable\\}\tablehead{Table & \thetable\\}"
    assert re.findall(r"Table (\d)", latex(bands + table(rows(60))).text) == ["1"] * 3


@pytest.mark.parametrize("head", [r"A & B & C & D\\", r"\undefined & x\\", r"\hspace{9cm} & x\\"])
@pytest.mark.parametrize("count", [1, 24])
def test_a_head_that_is_never_printed_has_no_effect(latex, head, count):
    body = r"\tablefirsthead{H & x\\}" + table(rows(count))
    assert latex(rf"\tablehead{{{head}}}\tabletail{{{head}}}" + body).words == latex(body).words


def test_a_wide_head_after_rows_of_unforeseen_height_takes_a_second_run(latex):
    bands = r"\tablefirsthead{}\tablehead{A much wider head & x\\}"
    pdf = settled(latex, bands + table(rows(8, text=r"\rule{0pt}{70pt}text")))
    assert share_a_left_edge(pdf.all("text") + pdf.all("x"))


@pytest.mark.parametrize(("name", "spec"), [("xtabular", "lll"), ("xtabular*", r"@{\extracolsep{\fill}}lll")])
def test_a_narrow_head_after_such_rows_takes_one(latex, name, spec):
    bands = r"\tablefirsthead{}\tablehead{H & x\\}"
    pdf = latex(bands + table(rows(8, text=r"\rule{0pt}{70pt}text"), name, spec))
    assert share_a_left_edge(pdf.all("text") + pdf.all("x"))


def test_a_table_of_many_chunks_has_equal_widths_in_the_second_run(latex):
    body = BANDS + table(rows(300) + r"R301 is far wider & text\\" + rows(100, 302))
    pdf = settled(latex, body, after=r"\setcounter{foliotabmemory}{30000}")
    check(pdf, 401)
    assert share_a_left_edge(pdf.all("text"))


@pytest.mark.parametrize(
    ("packages", "spec", "cells", "count"),
    [
        ("array", "lrllrl", "7 & stone & river & 97.25 & north", 12000),
        ("array", "llllll", " & ".join(["a few words in it"] * 5), 6000),
        ("colortbl,hyperref,tikz", "l*5{>{\\columncolor{red}}l}", r"a & \textbf{b} & $c^2$ & d & e", 5000),
        ("array", "lp{12cm}", "many words " * 40, 2500),
    ],
    ids=["short", "words", "colours", "paragraphs"],
)
def test_long_tables_fit_the_default_memory(latex, packages, spec, cells, count):
    body = r"\scriptsize\tablehead{Code of the row\\}" + table(rows(count, text=cells), spec=spec)
    pdf = latex(r"\hfuzz9cm" + body, rf"\usepackage{{{packages}}}")
    assert re.findall(r"R(\d+)", pdf.text) == [str(n) for n in range(1, count + 1)]


@pytest.mark.parametrize("runs", [1, 2])
def test_a_note_is_typeset_once_in_the_state_of_its_row(latex, runs):
    entry = r"\def\entry#1{\gdef\town{#1}x\footnote{\stepcounter{sum}N\thesum\town.}\\}"
    body = table(r"\entry{York}\entry{Bath}", "mpxtabular", "l") + r"\par Notes: \thesum"
    assert re.findall(r"N\d\w+|Notes: \d", latex(body, after=SUM + entry, runs=runs).text) == [
        "N1York",
        "N2Bath",
        "Notes: 2",
    ]


@pytest.mark.parametrize("runs", [1, 2])
def test_the_marks_are_the_documents(latex, runs):
    cells = r"x\footnote{Dry}\\y\footnote[7]{Wet}\\z\footnotemark[9]\footnotetext[9]{Raw}\\"
    style = r"\renewcommand\thempfootnote{(\roman{mpfootnote})}"
    pdf = latex(table(cells, "mpxtabular", "l"), after=style, runs=runs)
    assert pdf.text.replace(" ", "") == "x(i)y(vii)z9(i)Dry(vii)Wet(ix)Raw"


@pytest.mark.parametrize("engine", ENGINES)
def test_a_label_in_a_note_has_the_letter_and_page_of_its_part(latex, engine):
    cells = r"x\footnote{One}\\" + rows(30) + r"y\footnote{Two}\\z\footnote{Three\label{n}}\\"
    body = r"See \ref{n}, \pageref{n}.\newpage" + table(cells, "mpxtabular")
    pdf = latex(body, engine=engine, runs=3 if engine == "xelatex" else 2)  # Its letters take two already.
    assert pdf.on_page(1) == "See b, 3."
    assert re.search(r"a ?Two b ?Three$", pdf.on_page(3))


@pytest.mark.parametrize("runs", [1, 2])
def test_notes_in_tails_are_lettered_after_those_of_the_rows(latex, runs):
    cells = r"x\footnote{RN}\\" + rows(45)
    pdf = latex(r"\tabletail{T\footnote{TN}\\}" + table(cells, "mpsupertabular"), runs=runs)
    assert ["".join(re.findall(r"(\w) ?\wN", text)) for text in parts(pdf)] == ["ab", "a", "a"]


def test_after_z_the_letters_go_on(latex):
    pdf = latex(
        r"\tiny" + table("x" + r"\footnote{N}" * 28 + r"\\", "mpxtabular"),
        after=r"\let\footnotesize\tiny\footnotesep0pt",
    )
    assert re.search(r"z ?N aa ?N ab ?N$", pdf.text)


def test_the_plain_forms_leave_footnote_alone(latex):
    body = table(r"x\footnote{Inner}\\") + r"\newpage\theendnotes"
    pdf = latex(body, r"\usepackage{endnotes}", r"\let\footnote\endnote")
    assert "Inner" not in pdf.on_page(1)
    assert "Inner" in pdf.on_page(2)


def test_but_lose_no_note(latex):
    pdf = latex(r"A\footnote{Outer}\par" + table(r"x\footnote{Inner}\\" + rows(40)))
    assert re.search(r"2 ?Inner 1 ?Outer$", pdf.on_page(1))


def test_the_notes_of_a_minipage_around_it_stay_there(latex):
    inner = table(r"x\footnote{Inner}\\", "mpxtabular")
    pdf = latex(
        rf"\begin{{minipage}}{{6cm}}A\footnote{{One}}\par{inner}\par B\footnote{{Two}}\end{{minipage}}"
    )
    assert pdf.text.replace(" ", "") == "AaxaaInnerBbaOnebTwo"
