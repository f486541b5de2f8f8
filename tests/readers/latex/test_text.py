import io
from contextlib import suppress

import pikepdf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import foliotab as ft
from foliotab.readers.latex.tex import mouth

from readback import render, small_page


def cell(text, preamble="", spec="l", warnings=0):
    source = f"{preamble}\n\\begin{{tabular}}{{{spec}}}\n{text}\n\\end{{tabular}}"
    return render(ft.Latex(text=source), small_page(400, 500), warnings)


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"\"a\'{e}\c c\v{S}\^\i\ss{} \o\ \AA", "äéçŠîß ø Å"),
        (r"``a'' `b' 1--2 c---d e-{}-f !`", "“a” ‘b’ 1–2 c—d e--f ¡"),
        (r"\& \% \$ \# \_ \{ \} \textbackslash\ \textasciitilde\ \textasciicircum", r"& % $ # _ { } \ ~ ^"),
        (r"\texttt{--x} \verb|a&b%c\\| \textbf{\verb+_+}", r"--x a&b%c\\ _"),
        ("a~b% comment\n  c \\S\\,1 \\texteuro\\ \\textregistered", "a bc § 1 € ®"),
        (r"\MakeUppercase{ab} \romannumeral 14 \ \char65", "AB xiv A"),
        (r"\ifnum 2>1 a\else b\fi \ifx\undefined\nothing c\fi \ifcase 1 d\or e\else f\fi", "ace"),
        (r"\def\a{x}{\def\a{y}\a}\a\edef\b{\a}\def\a{z}\b\csname a\endcsname", "yxxz"),
        (r"{\gdef\g{g}}\g\newif\ifon\ontrue\ifon on\fi", "gon"),
        (r"\NewDocumentCommand\n{s O{d} m}{\IfBooleanTF{#1}{S}{N}#2#3}\n{a} \n*[b]c", "Nda Sbc"),
        (r"a\\ [not a length] b", "a [not a length] b"),
    ],
)
def test_text(source, text):
    assert cell(source).text == text


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"$\alpha_i^2 \le \Gamma \times -1$", "αi2≤Γ×−1"),
        (r"\(\mathrm{H}_2 \mathbb{R} \text{ if } \sin x \neq \infty\)", "H2ℝifsinx≠∞"),
        (r"$\frac{a+1}{\beta}$", "a+1β"),
        (r"$\begin{pmatrix}1&2\\3&4\end{pmatrix}$", "(1234)"),
        (r"\newcommand{\half}{\ensuremath{\tfrac12}}\half $\sqrt{\half}$", "12√12"),
    ],
)
def test_math_is_searchable_text(source, text):
    assert sorted(cell(source).text.replace(" ", "")) == sorted(text)


def test_a_fraction_is_built_up():
    pdf = cell(r"word $\frac{1}{2}$")
    (bar,) = pdf.shapes
    assert pdf["1"].bottom < bar.top < pdf["2"].top
    assert pdf["word"].right < bar.left


def test_links_are_live_unless_they_would_run_code():
    pdf = cell(r"\url{https://a.org/x_y%20#z} \href{mailto:a@b.org}{mail} \href{run:rm}{text}")
    assert pdf.text == "https://a.org/x_y%20#z mail text"
    with pikepdf.open(io.BytesIO(pdf.data)) as document:
        assert [each.A.URI for each in document.pages[0].Annots] == [
            "https://a.org/x_y%20#z",
            "mailto:a@b.org",
        ]


def test_paragraph_cells_are_justified_and_hyphenated():
    pdf = cell("an extraordinarily complicated representation of it " * 4, spec="p{4cm}")
    *full, _ = {word.baseline: word.right for word in pdf.words}.values()
    assert max(full) - min(full) < 0.6
    assert "-" in pdf.text


def test_an_unknown_command_keeps_its_text_and_warns_once():
    pdf = cell(
        "\\foo[opt]{a}{b} \\bar{c}\\\\\n\\foo{d} \\bare e \\begin{odd}f\\end{odd}".replace(
            "\\bar{", "\\baz{"
        ),
        warnings=4,
    )
    assert pdf.text == r"opt a b c d \bare e f"
    assert pdf.report.warnings[0].startswith(r"LaTeX source, line 3: the command \foo is unknown")


def test_a_fragment_may_lack_its_column_types_and_lengths():
    pdf = cell("a & b & c", spec=r"L{2cm}p{\unknown}Y", warnings=3)
    assert pdf.text == "a b c"


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("Only prose", "there is no table.*supertabular.*xtabular.*longtable"),
        (
            "\\begin{tabular}{l}\na\\\\\n\\textbf{b\\\\\n\\end{tabular}",
            r"line 3: this \{ is never closed. Add",
        ),
        ("\\begin{tabular}{ll}\n{\\bf a\n& b\\end{tabular}", r"line 2: this \{ is not closed"),
        ("\\begin{tabular}{l}\na}\\end{tabular}", r"line 2: this \} closes no"),
        ("\n\\begin{xtabular}{l}\na\\\\\n", r"line 2: \\begin\{xtabular\} has no \\end"),
        (
            "\\begin{document}\n\\begin{xtabular}{l}\na\\\\\n\\end{document}",
            r"line 2: \\begin\{xtabular\} has no",
        ),
        ("\\begin{tabular}{ll}\na&b\\\\\nc&d&e\\end{tabular}", "line 3: too many &"),
        ("\\begin{tabular}{ll}\n$a & b\\end{tabular}", "line 2: this math does not end"),
        ("\\def\\a{\\a}\n\\a", r"line \d: \\a runs away"),
        ("\\def\\a#1{\\a{#1#1}}\\a x", "runs away"),
        ("\\def\\a{x\\\\\\a}\\begin{tabular}{l}\\a", "runs away"),
        ("\\def\\a{\\textbf{\\a}}\\begin{tabular}{l}\\a", "nested more than"),
        ("{" * 200, "nested more than 100"),
        ("\\begin{tabular}{l}" * 20, "nested more than 8"),
        ("\\begin{tabular}{*{999}{*{999}{l}}}", "more than 1000 columns"),
    ],
)
def test_a_mistake_is_named_with_its_line_and_a_remedy(source, message):
    with pytest.raises(ft.FoliotabError, match=message):
        render(ft.Latex(text=source))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "latin-1", "utf-16"])
def test_encodings_and_input_files(folder, encoding):
    (folder / "sub").mkdir()
    (folder / "sub/rows.tex").write_text("Größe & \\odd\\\\\r\n", encoding)
    (folder / "t.tex").write_text(r"\begin{tabular}{ll}\input{sub/rows}\hline é\end{tabular}", encoding)
    pdf = render(ft.Latex("t.tex"), small_page(), warnings=1)
    assert pdf.text == r"Größe \odd é"
    assert pdf.report.warnings[0].startswith("sub/rows.tex, line 1")


def test_input_stays_in_the_folder_of_the_document(folder):
    (folder / "secret.tex").write_text("SECRET")
    (folder / "doc").mkdir()
    (folder / "doc/link.tex").symlink_to("../secret.tex")
    inputs = "".join(rf"\input{{{name}}}" for name in ("../secret", folder / "secret", "link"))
    (folder / "doc/t.tex").write_text(rf"\begin{{tabular}}{{l}}a{inputs}\end{{tabular}}")
    assert render(ft.Latex("doc/t.tex"), small_page(), warnings=3).text == "a"
    (folder / "doc/t.tex").write_text(r"\input{t}")
    with pytest.raises(ft.FoliotabError, match="nested more than 20"):
        render(ft.Latex("doc/t.tex"))


def test_the_work_is_linear_in_the_rows(monkeypatch):
    def work(count):
        steps = []
        original = mouth.Mouth.next_run
        with monkeypatch.context() as patch:
            patch.setattr(mouth.Mouth, "next_run", lambda self: steps.append(1) or original(self))
            body = r"\textbf{a} & $x^2$ \\ \hline " * count
            ft.Latex(text=rf"\begin{{longtable}}{{ll}}{body}\end{{longtable}}").write(io.BytesIO())
        return len(steps)

    base = work(0)
    assert work(1000) - base <= 10.1 * (work(100) - base)


PIECES = [
    r"{",
    r"}",
    r"{",
    r"}",
    r"&",
    r"&",
    r"\\",
    r"\\",
    r"$",
    r"$",
    r"^",
    r"_",
    r"#",
    r"~",
    r"[",
    r"]",
    r"*",
    r"a",
    r"1",
    r"-",
    r"2pt",
    r"0pt",
    r"-5cm",
    r"1e9",
    r"l",
    r"c",
    r"p{1cm}",
    r"p{0pt}",
    r"|",
    r"@{}",
    r">{",
    r"<{",
    r"%",
    r"\par",
    r"\hline",
    r"\cline",
    r"\multicolumn",
    r"\multicolumn{2}{c}",
    r"\begin",
    r"\end",
    r"{tabular}",
    r"{minipage}",
    r"\begin{tabular}{l}",
    r"\end{tabular}",
    r"\def",
    r"\x",
    r"\x",
    r"#1",
    r"\let",
    r"\newcommand",
    r"\footnote",
    r"\caption",
    r"\endhead",
    r"\endfoot",
    r"\kill",
    r"\textbf",
    r"\frac",
    r"\sqrt",
    r"\left",
    r"\rule",
    r"\hspace",
    r"\parbox",
    r"\makebox",
    r"\raisebox",
    r"\if",
    r"\ifnum",
    r"\else",
    r"\fi",
    r"\csname",
    r"\endcsname",
    r"\expandafter",
    r"\setlength",
    r"\tabcolsep",
    r"\baselineskip",
    r"\textwidth",
    r"\arraystretch",
    r"\the",
    r"\color",
    r"\rowcolor",
    r"\hhline",
    r"\cmidrule",
    r"\verb",
    r"\url",
    r"\ref",
    r"\label",
    r"\'",
    r"\char",
    r"\noalign",
    r"\fontsize",
    r"\Huge",
    r"\centering",
    r"\item",
    r"\geometry",
    r"\documentclass",
    r"\tablehead",
    r"\shrinkheight",
    r"\input",
]


@settings(max_examples=400)
@given(
    *[
        st.lists(st.sampled_from(PIECES) | st.text(max_size=2), max_size=size).map(" ".join)
        for size in (4, 3, 14)
    ]
)
def test_any_source_gives_a_table_or_a_foliotab_error(preamble, spec, body):
    stream = io.BytesIO()
    with suppress(ft.FoliotabError):
        ft.Latex(text=rf"{preamble}\begin{{longtable}}{{lp{{2cm}}{spec}}}{body}\end{{longtable}}").write(
            stream
        )
        assert stream.getvalue().endswith(b"%%EOF\n")


def test_code_that_is_not_understood_costs_no_table():
    assert cell("a", preamble=r"\def\split#1 v#2\relax{}\split nothing").text == "a"
    assert cell(r"\rows{a & b \\ c & d}", spec="ll", warnings=1).text == "a b c d"
    assert cell("a & b", spec=r">{\begin{minipage}{2cm}}l<{\end{minipage}}l").text == "a b"
    assert cell(r"a & b \\ c", spec=r">{\bgroup\bf}l<{\egroup}>{\RaggedRight}p{2cm}").text == "a b c"


def test_a_formula_wider_than_its_cell_shrinks():
    pdf = cell(r"$\frac{a+b+c+d+e+f+g+h+i+j+k}{2}$ & next", spec="p{2cm}l")
    assert max(shape.right for shape in pdf.shapes) < pdf["next"].left
