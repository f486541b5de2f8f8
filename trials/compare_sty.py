"""Compile whole documents with supertabular or xtab and with foliotab.sty, and compare the results.

FOLDER holds one folder for each document, with its sources and a `document.toml`:

    main = "thesis.tex"     # Relative to this file. TeX runs in the main file's folder.
    engine = "pdflatex"     # Or xelatex or lualatex.
    source = "owner/repo"   # Where it came from.

Only scratch copies are compiled, without shell escape. The old package's results are cached in
FOLDER/.cache until the document or this script changes.

A document differs if foliotab brings a new error, hangs, loses or gains words, puts words off the paper,
or still asks for a rerun in its second run. The exit status is then 1, as it is if a document fails with
the old package. Page counts and foliotab's other warnings are shown, but are no difference.

Words are counted, so their order is not checked. Running heads and feet are blanked in both copies. The
words of \\tablehead, \\tablelasthead and \\tabletail may occur any number of times, so a row that has no
other word could go missing unseen.
"""

import argparse
import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
import unicodedata
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict, dataclass, field
from functools import partial
from pathlib import Path

import pypdfium2

STY = Path(__file__).resolve().parents[1] / "src/foliotab/foliotab.sty"
MOST_RUNS = 3
SECONDS_A_RUN = 60
SOURCES = {".tex", ".ltx", ".sty", ".cls", ".def", ".cfg", ".inc"}
AUXILIARY = {".aux", ".toc", ".lot", ".lof", ".out"}

# Read before the document. Running heads and feet have boxes of fixed height, so blanking them moves
# nothing, and it is safer than guessing from the PDF which lines they are.
PRELUDE = (
    r"\makeatletter\AddToHook{begindocument/end}{\let\compare@outputpage\@outputpage"
    r"\def\@outputpage{\global\@specialpagefalse\let\@oddhead\@empty\let\@evenhead\@empty"
    r"\let\@oddfoot\@empty\let\@evenfoot\@empty\compare@outputpage}}\makeatother"
)
# A fixed date keeps \today equal to the cached one; long lines keep each message whole in the log.
ENVIRONMENT = {"SOURCE_DATE_EPOCH": "1700000000", "FORCE_SOURCE_DATE": "1", "max_print_line": "10000"}

COMMENT = re.compile(r"(?<!\\)%.*")
BEGIN_DOCUMENT = re.compile(r"\\begin\s*\{document\}")
PACKAGE_LIST = re.compile(r"\\(?:usepackage|RequirePackage)\s*(?:\[[^\]]*\])?\s*\{([^}]*)\}")
OLD_PACKAGE = re.compile(r"(?<![\w-])(?:supertabular|xtab)(?![\w-])")
REPEATED = re.compile(r"\\table(?:head|lasthead|tail)\s*(?=\{)")
# Commands whose arguments are not printed. Their numbers must not excuse the numbers of a row.
LAYOUT = re.compile(r"\\(multicolumn|multirow|cline|cmidrule|rule|[hv]space|rowcolor|cellcolor)\*?")


@dataclass
class Result:
    """What a document gave with one package."""

    errors: list[str] = field(default_factory=list)
    warnings: list[list[str]] = field(default_factory=list)  # foliotab's, for each run.
    pages: int = 0
    words: dict[str, int] = field(default_factory=dict)
    off_paper: dict[str, int] = field(default_factory=dict)
    references: dict[str, str] = field(default_factory=dict)  # The page of each label and contents line.
    preamble: list[str] = field(default_factory=list)  # The files read before \begin{document}.


def read(path: Path) -> str:
    """The text of a file in any encoding, such that `write` restores its bytes."""
    return path.read_bytes().decode(errors="surrogateescape")


def write(path: Path, text: str) -> None:
    path.write_bytes(text.encode(errors="surrogateescape"))


def without_comments(text: str) -> str:
    """Blank the comments, and keep every offset."""
    return COMMENT.sub(lambda comment: " " * len(comment[0]), text)


def groups(text: str, at: int) -> list[str]:
    """The contents of the brace groups that follow each other from `at` on."""
    found, depth, start = [], 0, at
    for token in re.compile(r"\\.|\S").finditer(text, at):
        if token[0] == "{":
            start = start if depth else token.end()
            depth += 1
        elif not depth:
            break
        elif token[0] == "}":
            depth -= 1
            if not depth:
                found.append(text[start : token.start()])
    return found


def words_of(text: str) -> list[str]:
    """Runs of letters and runs of digits. Accents go, since TeX may set them as glyphs of their own."""
    text = re.sub("[`¨¯´¸\u02c6-\u02dd\u0300-\u036f]", "", text)
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    return re.findall(r"[^\W\d_]+|\d+", text.casefold().replace("ı", "i"))


def load_foliotab(main: Path, preamble: list[str]) -> None:
    """Make the change that a user would make."""
    changed = False
    for path in {main, *(main.parent / name for name in preamble)}:
        if path.suffix not in SOURCES or not path.is_file():
            continue
        text = read(path)
        # A manual may quote the line in its body, and that must stay.
        code = without_comments(text)
        code = BEGIN_DOCUMENT.split(code)[0] if path.suffix in {".tex", ".ltx"} else code
        lists = PACKAGE_LIST.finditer(code)
        names = [name for found in lists for name in OLD_PACKAGE.finditer(code, *found.span(1))]
        for name in reversed(names):
            text = text[: name.start()] + "foliotab" + text[name.end() :]
        if names:
            write(path, text)
            changed = True
    text = read(main)
    if not changed and (begin := BEGIN_DOCUMENT.search(without_comments(text))):
        write(main, text[: begin.start()] + r"\usepackage{foliotab}" + text[begin.start() :])


def read_pdf(path: Path, result: Result) -> None:
    words, off_paper = Counter(), Counter()
    pdf = pypdfium2.PdfDocument(path)
    for page in pdf:
        text = page.get_textpage()
        words.update(words_of(text.get_text_range()))
        left, bottom, right, top = page.get_bbox()
        outside = ""
        for index in range(text.count_chars()):
            x0, y0, x1, y1 = text.get_charbox(index)
            is_off = x0 < left - 1 or y0 < bottom - 1 or x1 > right + 1 or y1 > top + 1
            outside += text.get_text_range(index, 1) if is_off else " "
        off_paper.update(words_of(outside))
    result.pages, result.words, result.off_paper = len(pdf), dict(words), dict(off_paper)
    pdf.close()


def page_references(folder: Path) -> dict[str, str]:
    pages = {}
    for path in sorted(folder.rglob("*.aux")):
        text = read(path)
        for number, line in enumerate(re.finditer(r"\\contentsline", text)):
            if len(arguments := groups(text, line.end())) > 2:
                pages[f"{path.name} {number}"] = arguments[2]
        for label in re.finditer(r"\\newlabel", text):
            arguments = groups(text, label.end())
            if len(arguments) == 2 and len(values := groups(arguments[1], 0)) > 1:
                pages[arguments[0]] = values[1]
    return pages


def compile_until_settled(main: Path, engine: str) -> Result:
    result, folder, before = Result(), main.parent, None
    command = [engine, "-no-shell-escape", "-interaction=batchmode", "-recorder", f"-jobname={main.stem}"]
    command.append(PRELUDE + rf"\input{{{main.name}}}")
    pdf = main.with_suffix(".pdf")
    pdf.unlink(missing_ok=True)
    for _ in range(MOST_RUNS):
        result.references = page_references(folder)  # A run prints the pages that the one before found.
        try:
            subprocess.run(
                command,
                cwd=folder,
                env=os.environ | ENVIRONMENT,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=SECONDS_A_RUN,
            )
        except subprocess.TimeoutExpired:
            result.errors.append(f"hangs: no end after {SECONDS_A_RUN} s")
            return result
        log = main.with_suffix(".log").read_text(errors="replace")
        # An error counts in whichever run it comes. Box dumps may also start a line with "!".
        errors = re.findall(r"^! (.+)\n(?=(?:.*\n){0,30}?(?:l\.\d|<\*>))", log, re.MULTILINE)
        result.errors = list(dict.fromkeys(result.errors + errors))
        warnings = re.findall(r"Package foliotab Warning: (.*(?:\n\(foliotab\).*)*)", log)
        result.warnings.append([re.sub(r"\n\(foliotab\)\s*", " ", warning) for warning in warnings])
        state = {path: path.read_bytes() for path in folder.rglob("*") if path.suffix in AUXILIARY}
        if state == before or not pdf.exists():
            break
        before = state
    recorded = read(main.with_suffix(".fls")).split(f"OUTPUT {main.stem}.aux")[0]
    result.preamble = sorted(set(re.findall(r"^INPUT ([^/].*)", recorded, re.MULTILINE)))
    try:
        read_pdf(pdf, result)
    except (FileNotFoundError, pypdfium2.PdfiumError):
        result.errors.append("no PDF")
    return result


def old_result(document: Path, main: str, engine: str, scratch: Path, fresh: bool) -> Result:
    digest = hashlib.sha256(Path(__file__).read_bytes())
    for path in sorted(document.rglob("*")):
        if path.is_file():
            digest.update(os.fsencode(path.relative_to(document)) + path.read_bytes())
    cache = document.parent / ".cache" / f"{document.name}.{engine}.json"
    if cache.exists() and not fresh:
        stored = json.loads(cache.read_text())
        if stored["digest"] == digest.hexdigest():
            return Result(**stored["result"])
    shutil.copytree(document, scratch)
    result = compile_until_settled(scratch / main, engine)
    if result.pages:  # A run that timed out on a busy machine deserves another try.
        cache.parent.mkdir(exist_ok=True)
        cache.write_text(json.dumps({"digest": digest.hexdigest(), "result": asdict(result)}))
    return result


def printed_words(code: str, source: str, depth: int = 3) -> set[str]:
    """Roughly the words that `code` prints, following the macros that `source` defines."""
    for command in LAYOUT.finditer(code):
        unprinted = 2 if command[1] in {"multicolumn", "multirow", "rule"} else 1
        for argument in groups(code, command.end())[:unprinted]:
            code = code.replace("{" + argument + "}", "{}", 1)
    text = re.sub(r"\\['`^\"~=.]\{?|\\[cvuH]\{", "", code)
    text = re.sub(r"\\\\\[.*?\]|\\[a-zA-Z@]+|#\d", " ", text)
    words = set(words_of(text)) | set(words_of(re.sub("[{}^_$]", "", text)))
    for name in set(re.findall(r"\\[a-zA-Z@]+", code)) if depth else ():
        definition = rf"(?:command\*?|def)\s*\{{?{re.escape(name)}\b\}}?(?:\[.*?\]|#\d|\s)*"
        for found in re.finditer(definition, source):
            for body in groups(source, found.end())[:1]:
                words |= printed_words(body, source, depth - 1)
    return words


def changed_words(old: Result, new: Result, source: str) -> tuple[Counter, Counter]:
    """The words lost and the words gained, but for those that other page breaks explain."""
    lost, gained = Counter(old.words) - Counter(new.words), Counter(new.words) - Counter(old.words)
    old_pages, new_pages = Counter(), Counter()
    for key in old.references.keys() & new.references.keys():
        if old.references[key] == new.references[key]:
            continue
        # A contents line prints its page once at most, a label as often as it is asked for.
        times = 1 if ".aux " in key else source.count(f"pageref{{{key}}}")
        old_pages.update(words_of(old.references[key]) * times)
        new_pages.update(words_of(new.references[key]) * times)
    lost, gained = lost - old_pages, gained - new_pages
    for command in REPEATED.finditer(source):
        for rows in groups(source, command.end())[:1]:
            for word in printed_words(rows, source):
                del lost[word], gained[word]
    # Other column widths can make the reader join or part words, which keeps the letters.
    if Counter("".join(lost.elements())) == Counter("".join(gained.elements())):
        return Counter(), Counter()
    return lost, gained


def sample(words: Counter) -> str:
    shown = [word if count == 1 else f"{word} (x{count})" for word, count in list(words.items())[:12]]
    return f"{words.total()}: {', '.join(shown)}{', ...' if len(words) > len(shown) else ''}"


def differences(old: Result, new: Result, source: str) -> list[str]:
    found = [f"new error: {error}" for error in new.errors if error not in old.errors][:5]
    if not new.pages:
        return found
    lost, gained = changed_words(old, new, source)
    off_paper = Counter(new.off_paper) - Counter(old.off_paper)
    for what, words in ("lost", lost), ("gained", gained), ("off the paper", off_paper):
        if words:
            found.append(f"words {what}, {sample(words)}")
    if not any(Path(name).name == "foliotab.sty" for name in new.preamble):
        found.append("foliotab.sty was not loaded")
    if any("rerun" in warning.lower() for run in new.warnings[1:] for warning in run):
        found.append("foliotab still asks for a rerun in the second run")
    return found


def compare(document: Path, sty: bytes, engine: str | None, keep: Path | None) -> tuple[str, str]:
    """The verdict on one document, and its report."""
    settings = tomllib.loads((document / "document.toml").read_text())
    engine = engine or settings["engine"]
    with tempfile.TemporaryDirectory() as temporary:
        scratch = keep / document.name if keep else Path(temporary)
        for side in "old", "new":
            shutil.rmtree(scratch / side, ignore_errors=True)
        old = old_result(document, settings["main"], engine, scratch / "old", fresh=keep is not None)
        if old.errors:
            return "unusable", f"unusable {document.name} ({engine}), with the old package: {old.errors[0]}"
        shutil.copytree(document, scratch / "new")
        main = scratch / "new" / settings["main"]
        main.with_name("foliotab.sty").write_bytes(sty)
        load_foliotab(main, old.preamble)
        new = compile_until_settled(main, engine)
    source = "\n".join(read(path) for path in sorted(document.rglob("*")) if path.suffix in SOURCES)
    lines = differences(old, new, without_comments(source))
    verdict = "differs" if lines else "same"
    if new.warnings:
        for run, warnings in ("first", new.warnings[0]), ("last", new.warnings[-1]):
            if warnings:
                lines.append(f"warnings in the {run} run, {len(warnings)}: {warnings[0]}")
    title = f"{verdict:8} {document.name} ({engine}), pages {old.pages} -> {new.pages}"
    return verdict, "\n    ".join([title, *lines])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("names", nargs="*", metavar="NAME", help="only these documents")
    parser.add_argument("--engine", choices=["pdflatex", "xelatex", "lualatex"], help="for every document")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="compile afresh in DIR/NAME/old and new")
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help="documents at a time")
    parser.add_argument("--sty", type=Path, default=STY, metavar="FILE", help="another foliotab.sty")
    options = parser.parse_intermixed_args()
    known = sorted(path.parent.name for path in options.folder.glob("*/document.toml"))
    if unknown := [name for name in options.names if name not in known]:
        parser.error(f"no such document in {options.folder}: {', '.join(unknown)}")
    if not known:
        parser.error(f"no documents in {options.folder}")

    # The package is read once, so that an edit during the run cannot mix two versions.
    task = partial(compare, sty=options.sty.read_bytes(), engine=options.engine, keep=options.keep)
    counts = Counter()
    with ProcessPoolExecutor(options.jobs) as pool:  # PDFium is not safe in threads.
        for verdict, report in pool.map(task, [options.folder / name for name in options.names or known]):
            counts[verdict] += 1
            print(report, flush=True)
    print(
        f"{counts.total()} documents: {counts['same']} same, {counts['differs']} differ, "
        f"{counts['unusable']} fail with the old package"
    )
    return int(counts["same"] != counts.total())


if __name__ == "__main__":
    sys.exit(main())
