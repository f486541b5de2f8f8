"""Source that is spread over several files."""

import pytest

import foliotab as ft
from foliotab.readers.latex.tex import mouth

from readback import Pdf, render, small_page, tool

PLAIN = ft.Page(running_foot="")


def tabular(body):
    return rf"\begin{{tabular}}{{l}}{body}\end{{tabular}}"


def write(folder, **files):
    for name, text in files.items():
        path = folder / f"{name.replace('_', '/')}.tex"
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)


def document(body, preamble=""):
    opening = rf"\documentclass{{article}}{preamble}\pagestyle{{empty}}"
    return "\n".join([opening, r"\begin{document}", body, r"\end{document}"])


def compiled_text(name):
    for _ in range(2):
        assert tool("pdflatex", "-interaction=nonstopmode", f"{name}.tex").returncode == 0
    return Pdf(f"{name}.pdf").text


def test_a_fragment_has_the_definitions_counters_and_labels_of_all_that_leads_to_it(folder):
    earlier = r"\section{One}\label{one}\begin{longtable}{l}Earlier\end{longtable}"
    write(
        folder,
        main=document(
            rf"{earlier}\def\tea{{Assam}}\input{{chapter}}\def\tea{{Late}}", r"\usepackage{longtable}"
        ),
        chapter=r"\begin{center}\def\milk{Oat}\input part \end{center}",
        part=r"\begin{longtable}{l}\caption{Stock}\\ \tea\ \milk\ \ref{one}\end{longtable}",
    )
    ours = render(ft.Latex("part.tex"), PLAIN).text
    assert ours == "Table 2: Stock Assam Oat 1"
    assert compiled_text("main").endswith(ours)


def test_a_subfile_has_the_preamble_of_its_parent(folder):
    part = r"\documentclass[main]{subfiles}\begin{document}" + tabular(r"\tea") + r"\end{document}"
    write(folder, main=document("Prose", r"\usepackage{subfiles}\def\tea{Assam}"), part=part)
    assert render(ft.Latex("part.tex"), PLAIN).text == compiled_text("part") == "Assam"


def test_a_document_above_the_folder_is_read_only_within_a_root(folder):
    write(
        folder, main=document(r"\input{sub/part}", r"\def\tea{Assam}"), sub_part=tabular(r"\tea\input{rows}")
    )
    write(folder, rows="Milk")
    assert render(ft.Latex("sub/part.tex"), small_page(), warnings=2).text == r"\tea"
    assert not ft.Latex("sub/part.tex", root=folder).write("part.pdf").warnings


def test_no_file_is_read_outside_the_root(folder):
    (folder / "project").mkdir()
    write(folder, secret="SECRET", main=document(r"\input{project/sub/t}", r"\def\tea{SECRET}"))
    write(folder / "project", common="Tea", sub_t=tabular(r"\input{../common}\input{../../secret}\tea"))
    causes = ft.Latex("project/sub/t.tex", root="project").write("t.pdf").warnings
    assert ["'../../secret' is not read" in causes[0], r"\tea is unknown" in causes[1]] == [True, True]


def test_filecontents_gives_a_file_that_is_never_written(folder):
    contents = f"\\begin{{filecontents*}}{{rows.tex}}\n{tabular('Tea')}\n\\end{{filecontents*}}\n"
    write(folder, t=contents + document(r"\input{rows}"))
    ours = render(ft.Latex("t.tex"), PLAIN).text
    assert not (folder / "rows.tex").exists()
    assert ours == compiled_text("t") == "Tea"


@pytest.mark.parametrize(
    ("option", "codec", "word"),
    [("cp1251", "cp1251", "Чай"), ("koi8-r", "koi8-r", "Чай"), ("latin2", "iso-8859-2", "Łódź")],
)
def test_files_are_in_the_encoding_that_inputenc_is_given(folder, option, codec, word):
    source = document(tabular(rf"{word} \input{{more}}"), rf"\usepackage[{option}]{{inputenc}}")
    (folder / "t.tex").write_bytes(source.encode(codec))
    (folder / "more.tex").write_bytes(word.encode(codec))
    assert render(ft.Latex("t.tex"), PLAIN).text == f"{word} {word}"


def test_a_package_that_runs_away_many_times_costs_no_table(folder):
    (folder / "own.sty").write_text("\\def\\spin{\\spin}\n" + "\\spin\n" * 8 + r"\def\tea{Assam}")
    write(folder, t=document(tabular(r"\tea"), r"\usepackage{own}"))
    assert render(ft.Latex("t.tex"), PLAIN).text == "Assam"


def test_a_listed_file_is_only_text(folder):
    (folder / "code.txt").write_text("a%b & c\n")
    write(folder, t=document(tabular(r"\parbox{5cm}{\verbatiminput{code.txt}}"), r"\usepackage{verbatim}"))
    assert render(ft.Latex("t.tex"), PLAIN).text == compiled_text("t") == "a%b & c"


def test_a_file_that_asks_whether_it_stands_alone_does(folder):
    opening = r"\makeatletter\@ifundefined{section}{\documentclass{article}}{\endinput}\pagestyle{empty}"
    write(folder, t=f"{opening}\n\\begin{{document}}{tabular('Tea')}\\end{{document}}")
    assert render(ft.Latex("t.tex"), PLAIN).text == compiled_text("t") == "Tea"


def test_endinput_within_an_unknown_listing_ends_nothing():
    source = "\\begin{sample}\n\\endinput\n\\end{sample}\n" + tabular("Tea")
    assert render(ft.Latex(text=source), small_page()).text == "Tea"


def test_a_fragment_may_be_read_by_a_macro_and_other_chapters_may_be_missing(folder):
    preamble = r"\def\tea{Assam}\def\includelist#1{\input{#1}}"
    write(folder, main=document(r"\include{missing}\includelist{part}", preamble), part=tabular(r"\tea"))
    assert render(ft.Latex("part.tex"), PLAIN).text == compiled_text("main") == "Assam"


def test_a_fragment_is_set_alone_if_its_document_cannot_be_read(folder, monkeypatch):
    monkeypatch.setattr(mouth, "WORK_LIMIT", 10_000)
    write(folder, main=document("\\spin\n" * 9 + r"\input{part}", r"\def\spin{\spin}"), part=tabular(r"\tea"))
    assert render(ft.Latex("part.tex"), small_page(), warnings=1).text == r"\tea"


def test_a_fragment_that_no_document_reads_has_the_definitions_of_the_one_that_knows_its_commands(folder):
    body = r"\def\milk{Oat}\begin{longtable}{l}Earlier\end{longtable}" + "\n%\\input{part}\n"
    (folder / "own.sty").write_text(r"\newcommand{\tea}{Assam}")
    write(
        folder,
        letter=document("Prose", r"\def\tea{Wrong}"),
        main=document(body, r"\usepackage{longtable,own}"),
        part=r"\begin{longtable}{l}\caption{Stock}\\ \tea\ \milk\end{longtable}",
    )
    (warning,) = ft.Latex("part.tex").write("part.pdf", page=PLAIN).warnings
    assert "main.tex does not read this file" in warning
    assert Pdf("part.pdf").text == "Table 1: Stock Assam Oat"


def test_a_document_that_knows_few_of_the_commands_is_not_read(folder):
    write(folder, main=document("Prose", r"\def\tea{Wrong}"), part=tabular(r"\tea\ \milk"))
    warnings = ft.Latex("part.tex").write("part.pdf", page=PLAIN).warnings
    assert all("or name the main document" in warning for warning in warnings)
    assert Pdf("part.pdf").text == r"\tea \milk"


def test_a_fragment_may_be_read_by_a_package(folder):
    (folder / "own.sty").write_text(r"\def\tea{Assam}\def\stock{\input{part}}")
    write(folder, main=document(r"\stock", r"\usepackage{own}"), part=tabular(r"\tea"))
    assert render(ft.Latex("part.tex"), PLAIN).text == compiled_text("main") == "Assam"


def test_a_root_lets_a_chapter_use_the_document_above_it(folder, command):
    write(folder, main=document(r"\input{parts/stock}", r"\def\tea{Assam}"), parts_stock=tabular(r"\tea"))
    assert "--latex-root" in command("parts/stock.tex", "-o", "alone.pdf")[1]
    assert "Assam" not in Pdf("alone.pdf").text
    assert command("parts/stock.tex", "--latex-root", ".", "--strict", "-o", "rooted.pdf")[0] == 0
    assert Pdf("rooted.pdf").text == compiled_text("main") == "Assam"


def test_nothing_outside_the_root_is_read(folder):
    write(folder, secret="Hidden", thesis_tea="Assam")
    write(folder, main=document(r"\input{thesis/parts/stock}", r"\def\milk{Hidden}"))
    (folder / "thesis/parts").mkdir()
    (folder / "thesis/link.tex").symlink_to(folder / "secret.tex")
    part = folder / "thesis/parts/stock.tex"
    part.write_text(tabular(r"\input{../tea}\input{../../secret}\input{../link}\ \milk"))
    assert render(ft.Latex(part, root="thesis"), PLAIN, warnings=3).text == r"Assam \milk"


@pytest.mark.parametrize("source", [{"path": "stock.tex"}, {"text": tabular("Tea")}])
def test_a_root_must_hold_the_source(folder, source):
    with pytest.raises(ft.FoliotabError, match="not a file in or below 'other'"):
        ft.Latex(**source, root="other")


def test_the_class_of_the_main_document_may_stand_in_another_file(folder):
    main = r"\input{layout}\begin{document}\input{part}\end{document}"
    layout = r"\documentclass{article}\pagestyle{empty}\def\tea{Assam}"
    write(folder, main=main, layout=layout, part=tabular(r"\tea"))
    assert render(ft.Latex("part.tex"), PLAIN).text == compiled_text("main") == "Assam"


def test_names_may_start_from_the_root(folder):
    write(folder, parts_tea="Assam", parts_stock=tabular(r"\input{parts/tea}"))
    assert render(ft.Latex("parts/stock.tex", root="."), PLAIN).text == "Assam"
