"""hhline: single and double rules over some of the columns."""

import re
from itertools import groupby

from foliotab.model.tex import TexRule
from foliotab.readers.latex.packages import package
from foliotab.readers.latex.tables.rules import RuleReader, between_rows
from foliotab.readers.latex.tex.registers import length

package("hhline")

_PREFIX = r">\{(?:[^{}]|\{[^{}]*\})*\}"
_REPEAT = r"\*\s*\{?(\d{1,3})\}?\s*(?:\{([^{}]*)\}|(.))"


@between_rows("hhline")
def _hhline(rules: RuleReader, name: str) -> list[TexRule]:
    text = re.sub(_PREFIX, "", rules.m.string_argument())
    text = re.sub(_REPEAT, lambda it: (it[2] or it[3] or "") * int(it[1]), text)
    cells = re.findall("[-=~]", text)[: rules.column_count]
    thickness, gap = length(rules.m, "arrayrulewidth"), length(rules.m, "doublerulesep")
    made = []
    for kinds, above in [("=", 0.0), ("=-", gap)] if "=" in cells else [("-", 0.0)]:
        start = 1
        made.append(rules.rule(0))  # Starts a new line.
        for drawn, run in groupby(cells, kinds.__contains__):
            count = len(list(run))
            made.append(rules.rule(thickness * drawn, above, columns=(start, start + count - 1)))
            start += count
    return made
