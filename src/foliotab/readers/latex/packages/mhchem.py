"""mhchem and chemformula: formulas with their counts lowered and their charges raised."""

import re

from foliotab.readers.latex.packages import package
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.source import tokenize
from foliotab.readers.latex.tex.tokens import source_of

package("mhchem,chemformula", r"\def\@package@chemformula{\let\ch\ce}")

_ARROWS = {"<=>": "⇌", "<->": "↔", "->": "→", "<-": "←"}
_PART = re.compile(
    r"(?P<kept>\$[^$]*\$|\\[a-zA-Z]+ ?)|(?P<arrow><=>|<->|->|<-)"
    r"|\^(?P<above>\{[^{}]*\}|\d*[-+]|\w+)|_(?P<below>\{[^{}]*\}|\d+|\w)"
    r"|(?<=[A-Za-z)\]])(?P<count>\d+)|(?<=[A-Za-z\d)\]])(?P<charge>[-+])(?=[\s(]|$)"
)


@primitive("ce", "text")
def _formula(m: Machine) -> None:
    source = source_of(m.mouth.argument())
    m.mouth.charge(len(source))
    with m.group():
        m.scope["in math"] = False
        m.run_tokens(tokenize(_PART.sub(_rewritten, source)))


def _rewritten(part: re.Match[str]) -> str:
    if raised := part["above"] or part["charge"]:
        return rf"\textsuperscript{{{raised.replace('-', '−')}}}"
    if lowered := part["below"] or part["count"]:
        return rf"\textsubscript{{{lowered}}}"
    return part["kept"] or f"${_ARROWS[part['arrow']]}$"
