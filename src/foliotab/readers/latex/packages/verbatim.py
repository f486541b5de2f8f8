"""Verbatim text: LaTeX's own, and that of fancyvrb, listings, minted, tcolorbox, comment and knitr."""

import re

from foliotab.readers.latex.packages import package
from foliotab.readers.latex.tex.keys import read_keys
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.tokens import Kind, Token, call, command, source_of
from foliotab.readers.latex.text.fonts import family

package(
    "verbatim,fancyvrb,fvextra,listings,minted,tcolorbox,comment,alltt,moreverb,spverbatim,Sweave,showexpl",
    r"""
    \@verbatimenvironments{plain}{verbatim,Verbatim,BVerbatim,LVerbatim,lstlisting,spverbatim,boxedverbatim,
      verbatimtab,Sinput,Soutput,Scode,LTXexample,SideBySideExample,python,pycode,luacode,sagesilent,asy}
    \@verbatimenvironments{argument}{minted,tcblisting}
    \@verbatimenvironments{markup}{alltt,Highlighting,sphinxVerbatim,semiverbatim,DoxyCode,DoxyVerb}
    \@verbatimenvironments{hidden}{comment,htmlonly,VerbatimOut,SaveVerbatim,verbatimwrite,CCSXML}
    \@verbatimenvironments{file}{filecontents}
    \NewDocumentCommand\verbatiminput{s o}{\@verbatiminput} \let\lstinputlisting\verbatiminput
    \let\VerbatimInput\verbatiminput \NewDocumentCommand\inputminted{o m}{\@verbatiminput}
    \let\lstset\@gobble \let\fvset\@gobble \let\setminted\@skipone \let\tcbset\@gobble \def\Shaded{}
    \let\lstdefinestyle\@gobbletwo \let\passthrough\@firstofone \let\@opensverbatim\relax
    \def\includecomment#1{\@verbatimenvironments{none}{#1}}
    \def\excludecomment{\@verbatimenvironments{hidden}}
    \NewDocumentCommand\lstnewenvironment{m o o m m}{\@verbatimenvironments{plain}{#1}}
    \NewDocumentCommand\newtcblisting{o m o o m}{\@verbatimenvironments{plain}{#2}}
    \let\renewtcblisting\newtcblisting
    \NewDocumentCommand\NewTCBListing{o m m m}{\@verbatimenvironments{plain}{#2}}
    \let\DeclareTCBListing\NewTCBListing
    \NewDocumentCommand\newminted{o m m}{\@verbatimenvironments{plain}{\IfValueTF{#1}{#1}{#2code}}}
    """,
)

_LEADING_OPTIONS = re.compile(r"[ \t]*\[(?:[^]{}]|\{[^{}]*\})*+\]")
_FILE_NAME = re.compile(r"\s*(?:\[[^]]*\])?\s*\{([^{}]*)\}")
_LEADING_ARGUMENT = re.compile(r"\s*\{(?:[^{}]|\{[^{}]*\})*+\}")


@primitive("@verbatimenvironments")
def _declare(m: Machine) -> None:
    manner = m.string_argument()
    for name in m.string_argument().split(","):
        _set_manner(m, name.strip(), manner)


@primitive("DefineVerbatimEnvironment CustomVerbatimEnvironment RecustomVerbatimEnvironment")
def _define(m: Machine) -> None:
    name, _, keys = m.string_argument(), m.mouth.argument(), read_keys(m.mouth.argument())
    _set_manner(m, name, "markup" if "commandchars" in keys else "plain")


def _set_manner(m: Machine, name: str, manner: str) -> None:
    for each in (name, f"{name}*"):
        if manner == "none":
            m.state.verbatim.pop(each, None)
        else:
            m.state.verbatim[each] = manner


@primitive("@verb", "text")
def _verb(m: Machine) -> None:
    m.run_tokens(m.mouth.argument(), m.type._replace(font=family(m, "mono"), bold=False, italic=False))


@primitive("@rawenvironment")
def _raw_environment(m: Machine) -> None:
    name, text = source_of(m.mouth.argument()), source_of(m.mouth.argument())
    manner = m.state.verbatim.get(name)
    if manner == "file" and (match := _FILE_NAME.match(text)):
        m.state.written[match[1].strip().removesuffix(".tex")] = text[match.end() :]
    if m.line is None or manner in ("hidden", "file"):
        return
    for leading in (_LEADING_OPTIONS, *[_LEADING_ARGUMENT] * (manner == "argument")):
        text = text[match.end() :] if (match := leading.match(text)) else text
    text = (_without_markup(text) if manner == "markup" else text).strip("\n").rstrip()
    m.mouth.push([command("par"), *call("@verb", [Token(Kind.VERBATIM, text)]), command("par")])


def _without_markup(text: str) -> str:
    """The code as it shows, where commands such as \\NormalTok{..} colour it."""
    signs = {"textbackslash": "\\", "textasciitilde": "~", "textquotesingle": "'", "textless": "<"}
    signs |= {"textgreater": ">", "textasciigrave": "`", "textbar": "|"}
    return re.sub(r"\\([a-zA-Z]+)|\\(.)|[{}]", lambda it: it[2] or signs.get(it[1], ""), text)
