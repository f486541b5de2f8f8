"""\\cite, with natbib and biblatex. Labels come from the document's bibliography, its .bbl or its .aux."""

import re
from itertools import groupby
from typing import NamedTuple

from foliotab.readers.latex.packages import package
from foliotab.readers.latex.tex.files import find_sibling, read_definitions, read_source
from foliotab.readers.latex.tex.keys import read_keys
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.source import tokenize
from foliotab.readers.latex.tex.tokens import SPACE, Kind, Token, characters, command
from foliotab.readers.latex.text.references import key_argument, text_of

package(
    "natbib,biblatex,cite,apacite",
    r"""
    \newcounter{@bibitem} \def\thebibliography#1{\setcounter{@bibitem}{0}} \let\bibliographystyle\@gobble
    \let\natexlab\@firstofone \def\citenamefont#1{#1}
    \def\citeauthoryear#1#2{#1(#2)\@ifnextchar\bgroup\@gobble{}}
    \def\bibnamedelima{ } \def\bibnamedelimb{ } \let\addbibresource\@skipone
    """,
)

_IN_TEXT = "citet Citet textcite Textcite citeA"
_IN_BRACKETS = "citep Citep parencite Parencite autocite footcite supercite smartcite parencites cites"
_BARE = "citealt citealp citenum citeauthor Citeauthor citeyear citeyearpar"


class _Entry(NamedTuple):
    label: str
    author: str = ""
    year: str = ""


@primitive("bibitem")
def _bibitem(m: Machine) -> None:
    """natbib's label is the author with the year in brackets."""
    given, key = m.mouth.optional(), key_argument(m)
    label = text_of(m, given) if given else ""
    named = re.fullmatch(r"(.*?) ?\(([^()]*)\).*", label, re.DOTALL)
    if named or not label:
        m.run_tokens(tokenize(r"\stepcounter{@bibitem}"))
        label = m.string([command("the@bibitem")])
    m.state.lookups.found["citation", key] = _Entry(label, *(named.groups() if named else ()))


@primitive("bibcite")
def _bibcite(m: Machine) -> None:
    """In an .aux file. natbib writes the number, the year and the author."""
    key, tokens = key_argument(m), m.mouth.argument()
    with m.mouth.alone(tokens):
        label, year, author = (text_of(m, m.mouth.argument()) for _ in range(3))
    has_parts = tokens and tokens[0].kind is Kind.OPEN and author
    m.state.lookups.found["citation", key] = (
        _Entry(label, author, year) if has_parts else _Entry(text_of(m, tokens))
    )


@primitive("bibliography printbibliography")
def _bibliography(m: Machine) -> None:
    how, path = m.name, find_sibling(m, ".bbl")
    if path and path not in m.state.files and not m.in_package:
        if how == "bibliography":
            read_definitions(m, path)
        else:
            m.state.files.append(path)
            _read_biblatex(m, read_source(path))


def _read_biblatex(m: Machine, source: str) -> None:
    def field(name: str, entry: str) -> str:
        match = re.search(rf"\\field\{{{name}\}}\{{(.*)\}}", entry)
        return text_of(m, tokenize(match[1])) if match else ""

    pieces = re.split(r"\\entry\{([^{}]*)\}", source)
    entries = dict(zip(pieces[1::2], pieces[2::2], strict=True))
    for number, (key, entry) in enumerate(entries.items(), 1):
        authors = re.split(r"\\(?:name|list|field|strng)\b", entry.partition("\\name")[2])[0]
        names = [text_of(m, tokenize(name)) for name in re.findall(r"\bfamily=(\{.*\}),", authors)]
        author = f"{names[0]} et al." if len(names) > 3 else " and ".join(names)
        author = "{}, {}, and {}".format(*names) if len(names) == 3 else author
        label = field("labelalpha", entry) or str(number)
        m.state.lookups.found["citation", key] = _Entry(label, author, field("year", entry))


@primitive("setcitestyle")
def _setcitestyle(m: Machine) -> None:
    m.state.packages.setdefault("natbib", {}).update(dict.fromkeys(read_keys(m.mouth.argument()), ""))


@primitive(f"cite Cite {_IN_TEXT} {_IN_BRACKETS} {_BARE}", "text")
def _cite(m: Machine) -> None:
    how, mouth = m.name.lower(), m.mouth
    mouth.take("*")
    before, after = mouth.optional(), mouth.optional()
    before, after = (None, before) if after is None else (before, after)
    entries = [_entry(m, key.strip()) for key in key_argument(m).split(",")]
    by_name = _cites_by_name(m) and all(entry.author for entry in entries if entry.label != "?")
    if how == "cite" and by_name:
        how = "citealt" if "biblatex" in m.state.packages else "citet"
    opening, closing = _brackets(m, by_name)
    front = [*before, SPACE] if before else []
    back = [*characters(","), SPACE, *after] if after else []
    if how in _IN_TEXT.lower().split() and all(entry.author for entry in entries):
        *others, (author, year) = ((each.author, each.year if by_name else each.label) for each in entries)
        start = "".join(
            f"{name} {opening}{date}{closing}{'; ' if by_name else ', '}" for name, date in others
        )
        printed = [_text(f"{start}{author} {opening}"), *front, _text(year), *back, _text(closing)]
    else:
        printed = [*front, _text(_list(m, how, entries, by_name)), *back]
        if how not in _BARE.lower().split() or how == "citeyearpar":
            printed = [_text(opening), *printed, _text(closing)]
    m.run_tokens(printed)


def _text(text: str) -> Token:
    return Token(Kind.VERBATIM, text)


def _entry(m: Machine, key: str) -> _Entry:
    entry: _Entry | None = m.state.lookups.get("citation", key)
    if entry is None:
        remedy = "Run LaTeX and BibTeX, so that the .bbl or .aux file beside the document has it"
        m.warn(f"the citation {key!r} is unknown, so ? is printed", remedy)
    return entry or _Entry("?")


def _cites_by_name(m: Machine) -> bool:
    packages = m.state.packages
    if "biblatex" in packages:
        style = packages["biblatex"].get("citestyle") or packages["biblatex"].get("style", "")
        return bool(re.search("author|apa|harvard|mla|chicago|abnt", style))
    return ("natbib" in packages or "apacite" in packages) and not packages.get("natbib", {}).keys() & {
        "numbers",
        "super",
    }


def _brackets(m: Machine, by_name: bool) -> tuple[str, str]:
    options = m.state.packages.get("natbib", {})
    return ("(", ")") if "round" in options or (by_name and "square" not in options) else ("[", "]")


def _list(m: Machine, how: str, entries: list[_Entry], by_name: bool) -> str:
    if how in ("citeauthor", "citeyear", "citeyearpar"):
        return ", ".join((each.author if how == "citeauthor" else each.year) or "?" for each in entries)
    if by_name and how != "citenum":
        joint = " " if how == "citealt" or "biblatex" in m.state.packages else ", "
        return "; ".join(f"{each.author}{joint}{each.year}" if each.author else "?" for each in entries)
    labels, packages = [entry.label for entry in entries], m.state.packages
    compresses = "cite" in packages or any("compress" in option for option in packages.get("natbib", ()))
    if not compresses or not all(
        label.isascii() and label.isdecimal() and len(label) < 9 for label in labels
    ):
        return ", ".join(labels)
    numbers = enumerate(sorted(set(map(int, labels))))
    runs = [[str(number) for _, number in run] for _, run in groupby(numbers, lambda pair: pair[1] - pair[0])]
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(run) for run in runs)
