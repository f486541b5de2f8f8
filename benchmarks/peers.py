"""Sets a CSV file with another tool: A4, 36 pt margins, a repeated head."""

import argparse
import csv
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


TOOLS = {"longtable": with_latex, "supertabular": with_latex, "xtab": with_latex}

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
