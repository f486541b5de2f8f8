"""Sets a CSV file with another tool, or through foliotab's Python API: A4, 36 pt margins, a repeated head."""

import argparse
import csv
import html
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

MARGIN = 36
_SPECIAL = re.compile(r"[&%$#_{}\\^~\n\[*]")
_SAFE = {char: "\\" + char for char in "&%$#_{}"} | dict.fromkeys("\\^~\n", " ") | {"[": "{[}", "*": "{*}"}


def latex_row(row):
    return _SPECIAL.sub(lambda match: _SAFE[match[0]], "\0".join(row)).replace("\0", "&") + "\\\\\n"


def with_latex(rows, job):
    """One pdflatex run, though users need two or three. Characters past ASCII become '?'."""
    header = next(rows)
    ragged = r">{\raggedright\arraybackslash}"
    spec = "".join(f"{ragged}p{{{width - 6}pt}}" for width in job.widths) if job.widths else "l" * len(header)
    name = "xtabular" if job.tool == "xtab" else job.tool
    head, begin = latex_row(header) + r"\hline", rf"\begin{{{name}}}{{{spec}}}"
    page = f"a4paper,margin={MARGIN}pt" + ",landscape" * job.landscape
    with tempfile.TemporaryDirectory() as folder:
        with Path(folder, "t.tex").open("w", encoding="ascii", errors="replace") as tex:
            tex.write(
                rf"\documentclass{{article}}\usepackage[{page}]"
                rf"{{geometry}}\usepackage[T1]{{fontenc}}\usepackage{{lmodern,array,{job.tool}}}\tabcolsep=3pt"
                r"\pagestyle{empty}\begin{document}"
                rf"\fontsize{{{job.size}}}{{{job.size * 1.25}}}\selectfont"
            )
            tex.write(rf"{begin}{head}\endhead " if name == "longtable" else rf"\tablehead{{{head}}}{begin}")
            tex.writelines(map(latex_row, rows))
            tex.write(rf"\end{{{name}}}\end{{document}}")
        command = ["pdflatex", "-interaction=batchmode", "t.tex"]
        subprocess.run(command, cwd=folder, stdout=subprocess.DEVNULL, check=True)
        shutil.copy(Path(folder, "t.pdf"), job.output)


def font_file():
    return subprocess.check_output(["fc-match", "-f", "%{file}", "DejaVu Sans"], text=True)


def with_reportlab(rows, job):
    from reportlab.lib.utils import simpleSplit
    from reportlab.pdfbase import pdfmetrics, ttfonts
    from reportlab.platypus import LongTable

    pdfmetrics.registerFont(ttfonts.TTFont("Body", font_file()))
    rows = list(rows)
    if job.widths:  # Strings that are split beforehand are much faster than a Paragraph in each cell.
        rows = [
            ["\n".join(simpleSplit(c, "Body", job.size, w - 6)) for c, w in zip(row, job.widths, strict=True)]
            for row in rows
        ]
    style = [("FONT", (0, 0), (-1, -1), "Body", job.size), ("LINEBELOW", (0, 0), (-1, 0), 0.5, "black")]
    for side, pad in (("TOP", 1), ("BOTTOM", 1), ("LEFT", 3), ("RIGHT", 3)):
        style.append((f"{side}PADDING", (0, 0), (-1, -1), pad))
    build(LongTable(rows, colWidths=job.widths, repeatRows=1, style=style), job)


def build(flowable, job):
    from reportlab.lib.pagesizes import A4, landscape
    from reportlab.platypus import SimpleDocTemplate

    margins = {f"{side}Margin": MARGIN - 6 for side in ("left", "right", "top", "bottom")}
    SimpleDocTemplate(job.output, pagesize=landscape(A4) if job.landscape else A4, **margins).build(
        [flowable]
    )


def with_flowable(rows, job):
    import foliotab as ft

    build(ft.Table(job.input, widths=job.widths, font_size=job.size).flowable(), job)


def with_generator(rows, job):
    import foliotab as ft

    table = ft.Table(rows, columns=next(rows), widths=job.widths, font_size=job.size)
    table.write(job.output, page=ft.Page("a4", margin=MARGIN, landscape=job.landscape))


def with_fpdf2(rows, job):
    from fpdf import FPDF, FontFace

    pdf = FPDF(orientation="L" if job.landscape else "P", unit="pt", format="A4")
    pdf.set_margin(MARGIN)
    pdf.add_font("Body", fname=font_file())
    pdf.set_font("Body", size=job.size)
    pdf.add_page()
    with pdf.table(
        list(rows),
        col_widths=job.widths,
        line_height=job.size * 1.25,
        text_align="LEFT",
        borders_layout="SINGLE_TOP_LINE",
        headings_style=FontFace(),
    ):
        pass
    pdf.output(job.output)


def as_html(rows, job):
    def line(row, tag):
        return "<tr>" + "".join(f"<{tag}>{html.escape(c)}</{tag}>" for c in row) + "</tr>"

    columns = "".join(f'<col style="width:{w}pt">' for w in job.widths or [])
    layout = "table-layout:fixed;width:100%" if job.widths else "white-space:nowrap"
    return (
        f"<style>@page{{size:A4 {'landscape' if job.landscape else ''};margin:{MARGIN}pt}}body{{margin:0}}"
        f"table{{font:{job.size}pt 'DejaVu Sans';border-spacing:0;{layout}}}td,th{{padding:1pt 3pt}}"
        "th{border-bottom:.5pt solid;font-weight:normal}</style>"
        f"<table>{columns}<thead>{line(next(rows), 'th')}</thead>"
        f"{''.join(line(row, 'td') for row in rows)}</table>"
    )


def with_weasyprint(rows, job):
    from weasyprint import HTML

    HTML(string=as_html(rows, job)).write_pdf(job.output)


def with_plutoprint(rows, job):
    import plutoprint

    book = plutoprint.Book(plutoprint.PAGE_SIZE_A4)
    book.load_html(as_html(rows, job))
    book.write_to_pdf(job.output)


def with_typst(rows, job):
    import typst

    columns = "(" + ",".join(f"{w}pt" for w in job.widths) + ",)" if job.widths else len(next(rows))
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(job.input, f"{folder}/rows.csv")
        Path(folder, "t.typ").write_text(
            f'#set page(paper:"a4",flipped:{str(job.landscape).lower()},margin:{MARGIN}pt)\n'
            f'#set text(font:"DejaVu Sans",size:{job.size}pt)\n#let rows=csv("rows.csv")\n'
            f"#table(columns:{columns},stroke:none,inset:(x:3pt,y:2.5pt),"
            "table.header(..rows.first(),table.hline()),..rows.slice(1).flatten())"
        )
        typst.compile(
            f"{folder}/t.typ",
            output=job.output,
            font_paths=[str(Path(font_file()).parent)],
            ignore_system_fonts=True,
        )


TOOLS = dict.fromkeys(("longtable", "supertabular", "xtab"), with_latex) | {
    tool.__name__.removeprefix("with_"): tool
    for tool in (
        with_reportlab,
        with_fpdf2,
        with_weasyprint,
        with_plutoprint,
        with_typst,
        with_flowable,
        with_generator,
    )
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tool", choices=TOOLS)
    parser.add_argument("input", type=Path)
    parser.add_argument("output")
    parser.add_argument("--widths", type=lambda text: [float(width) for width in text.split(",")])
    parser.add_argument("--size", type=float, default=8)
    parser.add_argument("--landscape", action="store_true")
    arguments = parser.parse_args()
    with arguments.input.open(newline="", encoding="utf-8") as file:
        TOOLS[arguments.tool](csv.reader(file), arguments)
