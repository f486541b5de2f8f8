"""booktabs: rules with space around them."""

from foliotab.model.tex import TexRule
from foliotab.readers.latex.packages import package
from foliotab.readers.latex.tables.rules import RuleReader, between_rows
from foliotab.readers.latex.tex.quantities import length_argument
from foliotab.readers.latex.tex.registers import length
from foliotab.readers.latex.tex.tokens import Kind

package(
    "booktabs",
    r"""
    \@lengths\abovetopsep\belowbottomsep\heavyrulewidth\lightrulewidth\cmidrulewidth\aboverulesep\belowrulesep
      \cmidrulekern\defaultaddspace\cmidrulesep\relax
    \def\@setrulespaces{\heavyrulewidth=.08em \lightrulewidth=.05em \cmidrulewidth=.03em \aboverulesep=.4ex
      \belowrulesep=.65ex \cmidrulekern=.5em \defaultaddspace=.5em\relax}
    \def\morecmidrules{} \let\botrule\bottomrule \let\colrule\midrule
    """,
)

# The lengths of the space above, the thickness and the space below.
_RULES = {
    "toprule": ("abovetopsep", "heavyrulewidth", "belowrulesep"),
    "midrule": ("aboverulesep", "lightrulewidth", "belowrulesep"),
    "bottomrule": ("aboverulesep", "heavyrulewidth", "belowbottomsep"),
}


@between_rows(" ".join(_RULES))
def _rule(rules: RuleReader, name: str) -> list[TexRule]:
    m, (above, thickness, below) = rules.m, _RULES[name]
    space = length(m, above)
    if rules.previous in _RULES:  # Two rules stand \doublerulesep apart, whatever the first left below it.
        space = length(m, "doublerulesep") - length(m, _RULES[rules.previous][2])
    elif rules.previous in ("addlinespace", "specialrule"):
        space = 0
    return [rules.rule(rules.thickness(thickness), below=length(m, below), space_above=m.em(space))]


@between_rows("cmidrule")
def _cmidrule(rules: RuleReader, name: str) -> list[TexRule]:
    m, thickness = rules.m, rules.thickness("cmidrulewidth")
    trims = {"l": 0.0, "r": 0.0}
    with m.mouth.alone(m.mouth.optional("(", ")") or []):
        while token := m.mouth.next():
            if token.text in trims:
                has_own = m.mouth.peek().kind is Kind.OPEN
                trims[token.text] = m.em(length_argument(m) if has_own else length(m, "cmidrulekern"))
    columns = rules.columns()
    above, below = length(m, "aboverulesep"), length(m, "belowrulesep")
    return (
        [rules.rule(thickness, above, below, columns=columns, trims=tuple(trims.values()))] if columns else []
    )


@between_rows("specialrule")
def _specialrule(rules: RuleReader, name: str) -> list[TexRule]:
    return [rules.rule(*(length_argument(rules.m) for _ in range(3)))]


@between_rows("addlinespace")
def _addlinespace(rules: RuleReader, name: str) -> list[TexRule]:
    points = rules.thickness("defaultaddspace")
    if rules.previous in _RULES:
        points -= length(rules.m, _RULES[rules.previous][2])
    return [rules.rule(0, points)]
