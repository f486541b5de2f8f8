"""Writes a document's tables and prose as a fragment for \\input, or as a whole LaTeX document."""

import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from foliotab.errors import FoliotabError
from foliotab.measure.fit import FittedTable, fit_tables
from foliotab.model.lengths import resolve
from foliotab.model.page import RUNNING_TEXTS, Geometry, Page, overridden
from foliotab.model.plan import Item, Section, TablePlan
from foliotab.model.prose import Heading, ListOfTables, Paragraph, Spacer
from foliotab.model.rows import Edge, Rule
from foliotab.model.tex import Type
from foliotab.model.words import ENGLISH
from foliotab.report import Log, Report
from foliotab.text.fonts.font_set import FontSet
from foliotab.writers.latex.signs import command_for
from foliotab.writers.latex.table import NORMAL_SIZE, TableWriter
from foliotab.writers.latex.text import TextWriter, points

# A fragment cannot know its page, so it is fitted to the line of LaTeX's article class.
_ARTICLE = Page("a4", margin="72pt,125.8pt")
_PACKAGE_ORDER = (
    "amssymb",
    "graphicx",
    "array",
    "booktabs",
    "xcolor",
    "colortbl",
    "multirow",
    "multicol",
    "foliotab",
    "xtab",
    "supertabular",
    "longtable",
    "hyperref",
)
_TABCOLSEP = "6pt"


def write_latex(
    sections: Sequence[Section],
    package: str,
    standalone: bool,
    write: Callable[[bytes], None],
    output: Path | None,
    log: Log,
) -> Report:
    items, page = [item for section in sections for item in section.items], sections[0].page
    plans = [item for item in items if isinstance(item, TablePlan)]
    if any(plan.as_written for plan in plans):
        raise FoliotabError("LaTeX source is not written as LaTeX again", "Write a PDF, or use foliotab.sty")
    text = TextWriter(log, output)
    if any(getattr(page, name) for name in RUNNING_TEXTS):
        text.cannot("running heads and feet")
    if package == "longtable" and (page.columns or 1) > 1:
        text.cannot("page columns, with longtable")
        page = replace(page, columns=1)
    if not standalone:
        page = overridden(_ARTICLE if page.paper is None and page.margin is None else page, page)
    geometry, fitted = fit_tables(
        [_in_latex_type(plan, text) for plan in plans], page, FontSet(), log, may_divide=False
    )
    # The preamble depends on what the body turns out to need.
    with tempfile.SpooledTemporaryFile(1 << 20) as body:
        for line in _body(items, fitted, geometry, text, package):
            body.write(f"{line}\n".encode())
        if text.foreign:
            cause = f"pdflatex has no glyph for some of the characters, such as {min(text.foreign)!r}"
            log.warn(cause, "Compile with lualatex and a font that has them")
        opening, closing = _wrapper(geometry, text) if standalone else ([_needs(text)], [])
        write("".join(f"{line}\n" for line in opening).encode())
        body.seek(0)
        while chunk := body.read(1 << 20):
            write(chunk)
        write("".join(f"{line}\n" for line in closing).encode())
    return log.report(0)


def _in_latex_type(plan: TablePlan, text: TextWriter) -> TablePlan:
    """The plan in LaTeX's font and padding, so that its widths hold there."""

    def padded(edge: Edge) -> Edge:
        return tuple(item if isinstance(item, Rule) else _TABCOLSEP for item in edge)

    if plan.style.font not in ("sans", "serif"):
        text.cannot("a change of font", plan.name)
    style = plan.style._replace(font=Type().font, size=NORMAL_SIZE if plan.smallest else plan.style.size)
    columns = tuple(replace(each, left=padded(each.left), right=padded(each.right)) for each in plan.columns)
    if plan.only_head is not None or any(each.only != each.first and each.on_top for each in plan.captions):
        text.cannot("text that shows only if the table breaks", plan.name)
    return replace(plan, style=style, columns=columns, air=0, aligns_decimals=False)


def _body(
    items: Sequence[Item], fitted: list[FittedTable], geometry: Geometry, text: TextWriter, package: str
) -> Iterator[str]:
    for index, item in enumerate(items):
        if index:
            yield ""
        if isinstance(item, TablePlan):
            yield from TableWriter(fitted.pop(0), geometry.frame_width, text, package).lines()
        elif isinstance(item, Heading):
            yield rf"\{'sub' * (item.level - 1)}section*{{{text.write(item.content, NORMAL_SIZE)}}}"
        elif isinstance(item, Paragraph):
            switch = {"center": r"\centering ", "right": r"\raggedleft "}.get(item.align)
            source = text.write(item.content, NORMAL_SIZE)
            yield rf"{{{switch}{source}\par}}" if switch else rf"\noindent {source}"
        elif isinstance(item, ListOfTables):
            title = text.write(ENGLISH.list_of_tables if item.title is None else item.title, NORMAL_SIZE)
            yield rf"{{\renewcommand{{\listtablename}}{{{title}}}\listoftables}}"
        elif isinstance(item, Spacer):
            yield rf"\vspace*{{{points(resolve(item.length, NORMAL_SIZE))}}}"
        else:
            yield r"\clearpage"


def _use_packages(text: TextWriter) -> str:
    return rf"\usepackage{{{','.join(name for name in _PACKAGE_ORDER if name in text.packages)}}}"


def _needs(text: TextWriter) -> str:
    return f"% The preamble needs: {_use_packages(text)}"


def _wrapper(geometry: Geometry, text: TextWriter) -> tuple[list[str], list[str]]:
    many = geometry.columns > 2
    text.packages |= {"array", *["multicol"] * many}
    sides = {"paperwidth": geometry.width, "paperheight": geometry.height, "top": geometry.top}
    sides |= {
        "right": geometry.right,
        "bottom": geometry.bottom,
        "left": geometry.left,
        "columnsep": geometry.gutter,
    }
    opening = [
        rf"\documentclass{'[twocolumn]' * (geometry.columns == 2)}{{article}}",
        rf"\usepackage[{','.join(f'{key}={points(length)}' for key, length in sides.items())}]{{geometry}}",
        r"\usepackage{iftex}",
        r"\ifPDFTeX",
        r"  \usepackage[T1]{fontenc}",
        r"  \usepackage{lmodern}",
        *(
            rf"  \DeclareUnicodeCharacter{{{ord(char):04X}}}{{{command_for(char) or f'[U+{ord(char):04X}]'}}}"
            for char in sorted(text.foreign)
        ),
        r"\fi",
        _use_packages(text),
        r"\begin{document}",
        *[rf"\begin{{multicols*}}{{{geometry.columns}}}"] * many,
    ]
    return opening, [*[r"\end{multicols*}"] * many, r"\end{document}"]
