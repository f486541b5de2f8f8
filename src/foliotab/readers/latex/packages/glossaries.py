"""glossaries and acronym. A term prints in its short form, as it does after its first use."""

from foliotab.readers.latex.packages import package
from foliotab.readers.latex.tex.keys import read_keys
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.tokens import Token, characters, command
from foliotab.readers.latex.text.references import key_argument

package(
    "glossaries,glossaries-extra,acronym,acro",
    r"""
    \NewDocumentCommand\newacronym{o m m m}{\newglossaryentry{#2}{name={#3},long={#4}}}
    \NewDocumentCommand\acro{m o m}{\newacronym{#1}{\IfValueTF{#2}{#2}{#1}}{#3}}
    \let\newabbreviation\newacronym \let\acrodef\acro \let\newacro\acro \let\DeclareAcronym\newglossaryentry
    \let\glsadd\@skipone \def\makeglossaries{} \def\glsresetall{} \newcommand\glslink[3][]{#3}
    """,
)

_SHORT = "gls Gls glstext acrshort glsentryshort glsentryname glsxtrshort ac Ac acs"
_PLURAL = "glspl Glspl acrshortpl acp acsp"
_LONG = "acrlong Acrlong glsentrylong glsxtrlong acl Acl"


@primitive("newglossaryentry")
def _define_term(m: Machine) -> None:
    key = key_argument(m)
    m.state.lookups.found["term", key] = read_keys(m.mouth.argument())


@primitive(f"{_SHORT} {_PLURAL} {_LONG} acrfull acf", "text")
def _term(m: Machine) -> None:
    how = m.name
    m.mouth.take("*")
    m.mouth.optional()
    key = key_argument(m)
    keys = m.state.lookups.get("term", key)
    if keys is None:  # A key is mostly the term itself.
        m.warn(f"the term {key!r} is unknown, so its key is printed", "Define it in the document")
    keys = keys or {}
    short: list[Token] = keys.get("text") or keys.get("short") or keys.get("name") or characters(key)
    long = keys.get("long") or short
    tokens = long if how in _LONG.split() else short
    if how in _PLURAL.split():
        tokens = keys.get("plural") or [*short, *characters("s")]
    elif how in ("acrfull", "acf"):
        tokens = [*long, command(" "), *characters("("), *short, *characters(")")]
    m.run_tokens([command("MakeUppercase"), *tokens] if how[0].isupper() else tokens)
