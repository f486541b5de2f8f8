"""xstring: its common tests and cuts, on the characters that the arguments expand to."""

from foliotab.readers.latex.packages import package
from foliotab.readers.latex.tex.conditionals import choose
from foliotab.readers.latex.tex.definitions import define
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.quantities import Scanner
from foliotab.readers.latex.tex.scope import Macro
from foliotab.readers.latex.tex.source import tokenize
from foliotab.readers.latex.tex.tokens import Kind, source_of

package("xstring", r"\def\expandarg{} \def\noexpandarg{} \def\fullexpandarg{} \let\IfEqCase\IfStrEqCase")


def _text(m: Machine) -> str:
    return source_of(m.expanded(m.mouth.argument()))


def _count(m: Machine) -> int:
    return max(0, int(Scanner(m).of(m.mouth.argument())))


@primitive("IfSubStr IfBeginWith IfEndWith", "expand")
def _test(m: Machine) -> None:
    test = {"IfSubStr": str.__contains__, "IfBeginWith": str.startswith, "IfEndWith": str.endswith}[m.name]
    m.mouth.take("*")
    text, part = _text(m), _text(m)
    choose(m, bool(part) and test(text, part))


@primitive("IfStrEqCase", "expand")
def _cases(m: Machine) -> None:
    mouth = m.mouth
    mouth.take("*")
    text, cases, chosen = _text(m), mouth.argument(), mouth.optional() or []
    with mouth.alone(cases):
        while mouth.peek_after_spaces().kind is Kind.OPEN:
            case, tokens = _text(m), mouth.argument()
            if case == text:
                chosen = tokens
                break
    mouth.push(chosen)


@primitive(
    "StrLen StrLeft StrRight StrMid StrChar StrGobbleLeft StrGobbleRight StrBefore StrBehind StrSubstitute"
)
def _cut(m: Machine) -> None:
    """The result is printed, unless a command is named for it in brackets."""
    how = m.name
    m.mouth.optional()
    result = _result(m, how, _text(m))
    m.mouth.charge(len(result))
    if name := m.mouth.optional():
        define(m, name[0].text, Macro(tokenize(result)))
    else:
        m.mouth.push(tokenize(result))


def _result(m: Machine, how: str, text: str) -> str:
    if how == "StrLen":
        return str(len(text))
    if how in ("StrBefore", "StrBehind", "StrSubstitute"):
        part = _text(m)
        if how == "StrSubstitute":
            new = _text(m)
            m.mouth.charge(text.count(part) * len(new))
            return text.replace(part, new) if part else text
        return text.partition(part)[0 if how == "StrBefore" else 2] if part and part in text else ""
    count = _count(m)
    if how in ("StrMid", "StrChar"):
        return text[max(0, count - 1) : _count(m) if how == "StrMid" else count]
    cut = count if how.endswith("Left") else max(0, len(text) - count)
    return text[:cut] if how in ("StrLeft", "StrGobbleRight") else text[cut:]
