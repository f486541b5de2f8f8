"""Builds small documents with foliotab.sty, compiles them, and checks the breaks in the PDF."""

import re
from importlib import resources
from itertools import groupby

from readback import Pdf, tool

STY = resources.files("foliotab").joinpath("foliotab.sty").read_text()
TOP, HEIGHT, WIDTH = 36, 300, 400  # The text block, in the points of a PDF.
BANDS = r"""\tablefirsthead{\hline HEADA & x\\\hline}\tablehead{\hline HEADB & x\\\hline}
\tablelasthead{\hline HEADC & x\\ more & x\\\hline}
\tabletail{\hline TAILA & \\}\tablelasttail{\hline TAILB & \\}"""


def rows(count, start=1, text="text"):
    return "".join(f"R{n} & {text}\\\\\n" for n in range(start, start + count))


def table(body, name="xtabular", spec="ll"):
    return rf"\begin{{{name}}}{'{8cm}' * name.endswith('*')}{{{spec}}}{body}\end{{{name}}}"


def compile_document(
    folder, body, before="", after="", options="", engine="pdflatex", runs=1, kind="article", warning=None
):
    """The last run must give no warning of foliotab's, or else one that matches `warning`."""
    (folder / "foliotab.sty").write_text(STY)
    size = rf"\usepackage[papersize={{{WIDTH + 72}bp,{HEIGHT + 72}bp}},margin={TOP}bp]{{geometry}}"
    preamble = rf"{before}\usepackage{{foliotab}}{after}" + ("" if kind == "beamer" else size)
    (folder / "t.tex").write_text(
        rf"\documentclass[{options}]{{{kind}}}{preamble}"
        rf"\pagestyle{{empty}}\begin{{document}}{body}\end{{document}}"
    )
    for _ in range(runs):
        done = tool(engine, "-interaction=nonstopmode", "-halt-on-error", "t.tex", cwd=folder, timeout=120)
        assert done.returncode == 0, done.stdout[-1500:]
    pdf = Pdf(folder / "t.pdf")
    pdf.log = done.stdout
    warnings = " ".join(re.findall(r"(?s)Package foliotab Warning.*?\n\n", pdf.log))
    if warning:
        assert re.search(warning, " ".join(warnings.replace("(foliotab)", "").split()))
    else:
        assert not warnings
        assert "Overfull" not in pdf.log
    assert "destination with the same identifier" not in pdf.log
    assert "does not exist" not in pdf.log.replace("\n", "")
    return pdf


def parts(pdf, columns=1):
    """The text of each page column that has any."""
    frames = groupby(pdf.words, lambda word: (word.page, int((word.left - 30) * columns // WIDTH)))
    return [" ".join(word.text for word in words) for _, words in frames]


def check(pdf, count, columns=1, slack=26):
    """Every row once, the right heads and tails, nothing in the margin, and no early break."""
    texts = [text for text in parts(pdf, columns) if re.search(r"R\d|HEAD|TAIL", text)]
    assert re.findall(r"\bR(\d+)", " ".join(texts)) == [str(n) for n in range(1, count + 1)]
    middle = [["HEADB", "TAILA"]] * (len(texts) - 2)
    wanted = [["HEADA", "TAILA"], *middle, ["HEADC", "TAILB"]] if len(texts) > 1 else [["HEADA", "TAILB"]]
    assert [re.findall("HEAD.|TAIL.", text) for text in texts] == wanted
    assert all(re.search(r"R\d", text) for text in texts)
    assert max(word.baseline for word in pdf.words) <= TOP + HEIGHT + 0.5
    if slack:
        assert all(word.baseline > TOP + HEIGHT - slack for word in pdf.all("TAILA")[:-1])
    assert pdf.overlaps() == []
    return texts
