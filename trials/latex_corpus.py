"""Sets LaTeX files that others wrote, and compares the words of their tables with pdflatex's.

    python trials/latex_corpus.py LIST [--out FOLDER] [--only TEXT] [--jobs N]

LIST has the path of one file on each line, and after a tab its project's folder if that may be
read. A copy of each file is compiled, with a mark put out at the start and the end of each table.
A fragment gets a preamble of common packages. The verdicts are:

    traceback   foliotab failed in another way than with its own error
    refused     foliotab gave an error
    left out    a table was left out, with a warning
    words       the file compiles, and over 2% of the words of its tables are missing
    code        the output has commands, keys or lengths which pdflatex does not print
    right       none of these
"""

import argparse
import hashlib
import re
import shutil
import subprocess
import tempfile
import traceback
import unicodedata
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import foliotab as ft

TABLES = "supertabular mpsupertabular xtabular mpxtabular longtable tabular tabularx tblr longtblr talltblr"
PACKAGES = "amsmath,amssymb,array,booktabs,longtable,supertabular,multirow,tabularx,graphicx,siunitx,makecell"
PREAMBLE = rf"""\documentclass{{report}}\usepackage[T1]{{fontenc}}\usepackage[table]{{xcolor}}
\usepackage{{lmodern,{PACKAGES},tabularray,pdflscape,float,hyperref}}\begin{{document}}"""
CODE = re.compile(r"\\[a-zA-Z@]{2,}|\b[a-z]+=[\d.]+(?:pt|cm|mm|em)\b")


def text_of(pdf: Path) -> str:
    text = subprocess.run(["pdftotext", "-raw", pdf, "-"], capture_output=True).stdout.decode(
        errors="replace"
    )
    # Old fonts of TeX have their ligatures at these codes, and their accents as signs of their own.
    text = text.translate(dict(zip(range(0x1B, 0x20), ("ff", "fi", "fl", "ffi", "ffl"), strict=True)))
    return "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))


def compiled_text(path: Path, out: Path) -> str | None:
    """What pdflatex prints, or None if it reports an error."""
    saved = out / f"{name_of(path)}.pdflatex.txt"
    if not saved.exists():
        source = path.read_bytes()
        if b"\\documentclass" not in source:
            source = PREAMBLE.encode() + source + b"\n\\end{document}"
        for name in TABLES.split():
            source = source.replace(rf"\begin{{{name}}}".encode(), rf"QQA\begin{{{name}}}".encode())
            source = source.replace(rf"\end{{{name}}}".encode(), rf"\end{{{name}}}QQZ".encode())
        with tempfile.TemporaryDirectory() as folder:
            (Path(folder) / "trial.tex").write_bytes(source)
            command = ["pdflatex", "-no-shell-escape", "-halt-on-error", "-interaction=batchmode"]
            command = ["timeout", "40", *command, f"-output-directory={folder}", f"{folder}/trial.tex"]
            failed = subprocess.run(command, cwd=path.parent, capture_output=True).returncode
            saved.write_text("" if failed else text_of(Path(folder) / "trial.pdf"))
    return saved.read_text() or None


def table_words(text: str) -> list[str]:
    words, depth = [], 0
    for piece in re.split("(QQA|QQZ)", re.sub(r"-\n", "", text)):
        depth = max(0, depth + (piece == "QQA") - (piece == "QQZ"))
        words += re.findall(r"[A-Za-z]{4,}|\d{3,}", piece) if depth and not piece.startswith("QQ") else []
    return words


def source_words(path: Path) -> set[str]:
    """Those in the file's tables. Running heads stand among pdflatex's too, and later heads need a break."""
    source = re.sub(
        r"(?s)\\endfirsthead.*?(?=\\endhead)|\\endhead(?:(?!\\begin).)*?\\endfoot",
        "",
        path.read_text("latin-1"),
    )
    tables = re.findall(rf"(?s)\\begin\{{({TABLES.replace(' ', '|')})\}}(.*?)\\end\{{\1\}}", source)
    return {word.lower() for _, body in tables for word in re.findall(r"(?<![\\A-Za-z])[A-Za-z]+|\d+", body)}


def name_of(path: Path) -> str:
    return f"{hashlib.sha1(bytes(path)).hexdigest()[:4]}-{path.stem.replace(' ', '_')}"


def judge(path: Path, root: str | None, out: Path) -> tuple[str, str, bool]:
    """The verdict, its details, and whether the file compiles."""
    pdf, theirs = out / f"{name_of(path)}.pdf", compiled_text(path, out)
    try:
        warnings = ft.Latex(path, root=root).write(pdf).warnings
    except ft.FoliotabError as error:
        return "refused", str(error), bool(theirs)
    except Exception:
        return "traceback", traceback.format_exc()[-600:], bool(theirs)
    pdf.with_suffix(".warnings").write_text("".join(f"{warning}\n" for warning in warnings))
    if lost := [
        warning for warning in warnings if re.search("table is left out|looks like a table", warning)
    ]:
        return "left out", lost[0], bool(theirs)
    ours = text_of(pdf)
    # A word may be hyphenated elsewhere, so it is looked for among the letters alone.
    letters = re.sub("[^a-z0-9]", "", ours.lower())
    words = table_words(theirs or "")
    in_source = source_words(path)
    missing = [word for word in words if word.lower() not in letters and word.lower() in in_source]
    if len(set(missing)) > len(set(words)) / 50:
        return (
            "words",
            f"{len(set(missing))} of {len(set(words))}: {' '.join(dict.fromkeys(missing))[:200]}",
            True,
        )
    # The text that follows a name may have run into it.
    unknown = tuple(re.findall(r"the command (\\\w+) is unknown", " ".join(warnings)))
    code = [
        each for each in CODE.findall(ours) if (each not in theirs if theirs else each.startswith(unknown))
    ]
    return "code" if code else "right", " ".join(dict.fromkeys(code))[:200], bool(theirs)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("list", type=Path)
    parser.add_argument("--out", type=Path, default=Path("build/latex-corpus"))
    parser.add_argument("--only", default="", help="a pattern for the names of the files to try")
    parser.add_argument("--jobs", type=int, help="how many files to try at once")
    given = parser.parse_args()
    if not shutil.which("pdflatex"):
        parser.error("pdflatex is not installed")
    given.out.mkdir(parents=True, exist_ok=True)
    lines = (line.partition("\t") for line in given.list.read_text().splitlines())
    roots = {Path(path).resolve(): root or None for path, _, root in lines}
    paths = [path for path in roots if re.search(given.only, name_of(path))]
    verdicts, compiled = Counter[str](), 0
    with ProcessPoolExecutor(given.jobs) as pool:
        results = pool.map(partial(judge, out=given.out.resolve()), paths, map(roots.get, paths))
        for path, (verdict, details, compiles) in zip(paths, results, strict=True):
            verdicts[verdict] += 1
            compiled += compiles
            if verdict != "right":
                print(f"{name_of(path)}: {verdict}{' (compiles)' * compiles}: {details}", flush=True)
    print(f"{len(paths)} files, of which {compiled} compile:", dict(verdicts))


if __name__ == "__main__":
    main()
