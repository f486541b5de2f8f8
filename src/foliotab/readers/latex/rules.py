"""Horizontal rules and the space between rows."""

import re
from collections.abc import Callable, Sequence
from itertools import groupby

from foliotab.model.lengths import Em
from foliotab.model.tex import TexRule
from foliotab.readers.latex.boxes import rule_sides
from foliotab.readers.latex.columns import has_array, rule_color
from foliotab.readers.latex.machine import Machine
from foliotab.readers.latex.quantities import Scanner, length_argument, length_of
from foliotab.readers.latex.registers import length

_BOOKTABS = {
    "toprule": ("abovetopsep", "heavyrulewidth", "belowrulesep"),
    "midrule": ("aboverulesep", "lightrulewidth", "belowrulesep"),
    "bottomrule": ("aboverulesep", "heavyrulewidth", "belowbottomsep"),
}


class RuleReader:
    """`previous` is the command that came just before in the same gap between rows, if any."""

    def __init__(self, m: Machine, count: int) -> None:
        self._m = m
        self._count = count
        self.previous = ""

    def read(self, name: str) -> Sequence[TexRule]:
        rules = READERS[name](self, name)
        self.previous = name
        return rules

    def _rule(self, thickness: float, above: float = 0, below: float = 0, **more: object) -> TexRule:
        m = self._m
        thickness, above, below = (m.em(max(0, min(500, each))) for each in (thickness, above, below))
        lengths = {"thickness": thickness, "space_above": above, "space_below": below, "color": rule_color(m)}
        return TexRule(**lengths, **more)  # type: ignore[arg-type]

    def _length(self, name: str) -> float:
        return length(self._m, name)

    def _thickness(self, default: str) -> float:
        given = self._m.mouth.optional()
        return (length_of(self._m, given) if given else None) or self._length(default)

    def _range(self) -> tuple[int, int] | None:
        numbers = [int(each) for each in re.findall(r"\d{1,4}", self._m.string_argument(), re.ASCII)]
        first, last = max(1, min(numbers, default=1)), min(self._count, max(numbers, default=0))
        return (first, last) if first <= last else None

    def _hline(self, name: str) -> list[TexRule]:
        thickness, gap = self._length("arrayrulewidth"), 0.0
        if self.previous == "hline":
            overlaps = not has_array(self._m) and not self._m.scope.get("in longtable")
            gap = self._length("doublerulesep") - thickness * overlaps
        return [self._rule(thickness, gap)]

    def _cline(self, name: str) -> list[TexRule]:
        """It takes no height."""
        columns, thickness = self._range(), self._length("arrayrulewidth")
        rule = self._rule(thickness, columns=columns)
        return [TexRule(**{**vars(rule), "space_below": Em(-self._m.em(thickness))})] if columns else []

    def _hhline(self, name: str) -> list[TexRule]:
        text = self._m.string_argument()
        text = re.sub(r">\{(?:[^{}]|\{[^{}]*\})*\}", "", text)
        text = re.sub(
            r"\*\s*\{?(\d{1,3})\}?\s*(?:\{([^{}]*)\}|(.))",
            lambda it: (it[2] or it[3] or "") * int(it[1]),
            text,
        )
        cells = re.findall("[-=~]", text)[: self._count]
        thickness, gap = self._length("arrayrulewidth"), self._length("doublerulesep")
        rules = []
        for kinds, above in [("=", 0.0), ("=-", gap)] if "=" in cells else [("-", 0.0)]:
            start = 1
            rules.append(self._rule(0))  # Starts a new line.
            for drawn, run in groupby(cells, kinds.__contains__):
                count = len(list(run))
                rules.append(self._rule(thickness * drawn, above, columns=(start, start + count - 1)))
                start += count
        return rules

    def _booktabs(self, name: str) -> list[TexRule]:
        above, thickness, below = _BOOKTABS[name]
        space = self._length(above)
        if (
            self.previous in _BOOKTABS
        ):  # Two rules stand \doublerulesep apart, whatever the first left below it.
            space = self._length("doublerulesep") - self._length(_BOOKTABS[self.previous][2])
        elif self.previous in ("addlinespace", "specialrule"):
            space = 0
        rule = self._rule(self._thickness(thickness), below=self._length(below))
        return [TexRule(**{**vars(rule), "space_above": self._m.em(space)})]

    def _cmidrule(self, name: str) -> list[TexRule]:
        m = self._m
        thickness = self._thickness("cmidrulewidth")
        trims = {"l": 0.0, "r": 0.0}
        with m.mouth.alone(m.mouth.optional("(", ")") or []):
            while token := m.mouth.next():
                if token.text in trims:
                    given = length_argument(m) if m.mouth.peek().text == "{" else self._length("cmidrulekern")
                    trims[token.text] = m.em(given)
        columns = self._range()
        above, below = self._length("aboverulesep"), self._length("belowrulesep")
        return (
            [self._rule(thickness, above, below, columns=columns, trims=tuple(trims.values()))]
            if columns
            else []
        )

    def _specialrule(self, name: str) -> list[TexRule]:
        return [self._rule(*(length_argument(self._m) for _ in range(3)))]

    def _space(self, name: str) -> list[TexRule]:
        m = self._m
        points = self._thickness("defaultaddspace") if name == "addlinespace" else Scanner(m).length()
        if name == "addlinespace" and self.previous in _BOOKTABS:
            points -= self._length(_BOOKTABS[self.previous][2])
        return [self._rule(0, points)]

    def _hrule(self, name: str) -> list[TexRule]:
        sides = {"height": 0.4, "depth": 0.0} | rule_sides(self._m)
        return [self._rule(sides["height"] + sides["depth"])]


READERS: dict[str, Callable[[RuleReader, str], Sequence[TexRule]]] = {
    "hline": RuleReader._hline,
    "cline": RuleReader._cline,
    "hhline": RuleReader._hhline,
    **dict.fromkeys(_BOOKTABS, RuleReader._booktabs),
    "cmidrule": RuleReader._cmidrule,
    "specialrule": RuleReader._specialrule,
    "addlinespace": RuleReader._space,
    "@rowskip": RuleReader._space,
    "@rowrule": RuleReader._hrule,
}
