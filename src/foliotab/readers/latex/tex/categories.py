"""\\catcode. Codes never change, but a macro that changes them for its argument has that read as it asks."""

import re

from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.quantities import Scanner
from foliotab.readers.latex.tex.scope import Macro, Meaning
from foliotab.readers.latex.tex.tokens import Kind, Token, source_of

_MADE_PLAIN = re.compile(r"\\catcode `\\?([%&$#_^]) ?=? ?1[12]|\\@makeother \\([%&$#_^])")


def note_plain_characters(m: Machine, name: str, meaning: Meaning | None) -> None:
    """Only a macro without parameters can do so, since it acts before the argument is read."""
    known, tokens = m.state.plain_characters, _body(meaning)
    plain = known.get(_last_command(meaning), "")
    if any(token.is_command("catcode", "@makeother") for token in tokens):
        plain = "".join({*plain, *(one or other for one, other in _MADE_PLAIN.findall(source_of(tokens)))})
    if not plain:
        known.pop(name, None)
        return
    meanings = m.scope.snapshot()  # A macro that ends with this one may have been defined before it.
    m.mouth.charge(len(meanings))
    known |= dict.fromkeys(
        [name, *(key for key, each in meanings.items() if _last_command(each) == name)], plain
    )


def _body(meaning: object) -> list[Token]:
    body = meaning.body if isinstance(meaning, Macro) and not meaning.parameters else ()
    return [each for each in body if isinstance(each, Token)]


def _last_command(meaning: object) -> str:
    tokens = _body(meaning)
    return tokens[-1].text if tokens and tokens[-1].kind is Kind.COMMAND else ""


@primitive("catcode")
def _catcode(m: Machine) -> None:
    scanner = Scanner(m)
    scanner.integer()
    m.mouth.take("=")
    scanner.integer()
