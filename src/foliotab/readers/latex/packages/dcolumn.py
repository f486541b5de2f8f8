"""dcolumn: columns of math that line up on a separator."""

import re

from foliotab.readers.latex.packages import package
from foliotab.readers.latex.tables.alignment import rest_of_cell
from foliotab.readers.latex.tex.keys import split_at
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.tokens import MATH_SHIFT, Kind, Token, braced, call, stripped

# Authors build their own columns, such as bold ones, from \DC@ and \DC@end.
package("dcolumn", r"\newcolumntype{D}[3]{>{\@dcolumn{#1}{#2}{#3}}c} \def\DC@{\@dcolumn} \def\DC@end{}")


@primitive("@dcolumn", "text")
def _cell(m: Machine) -> None:
    typed, printed, places = m.string_argument()[:1] or ".", m.mouth.argument(), m.string_argument()
    digits = [] if places.startswith("-") else re.findall(r"\d{1,2}", places)
    tokens = stripped([token for token in rest_of_cell(m) if not token.is_command("ignorespaces")])
    tokens, closing = (
        (tokens[:-1], tokens[-1:]) if tokens and tokens[-1].is_command("arraybackslash") else (tokens, [])
    )
    m.mouth.push(closing)
    if any(token.kind is Kind.MATH or token.is_command("(") for token in tokens):
        tokens = [token for token in tokens if token.kind is not Kind.MATH and not token.is_command("(", ")")]
    if not tokens:
        return
    whole, *fractions = split_at(tokens, typed)
    rest = [token for fraction in fractions for token in (*braced(printed), *fraction)]
    point = call("@point", *["0", "0", *digits][-2:])
    m.mouth.push([*_as_math(whole), *point, *_as_math(rest)])


def _as_math(tokens: list[Token]) -> list[Token]:
    return [MATH_SHIFT, *tokens, MATH_SHIFT] if tokens else []
