"""Horizontal rules and the space between rows."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from foliotab.model.lengths import Em
from foliotab.model.tex import TexRule
from foliotab.readers.latex.tables.columns import has_array, rule_color
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.quantities import Scanner, length_of
from foliotab.readers.latex.tex.registers import length
from foliotab.readers.latex.text.boxes import rule_sides


class RuleReader:
    """`previous` is the command that came just before in the same gap between rows, if any."""

    def __init__(self, m: Machine, column_count: int) -> None:
        self.m = m
        self.column_count = column_count
        self.previous = ""
        self._made: dict[object, TexRule] = {}

    def read(self, name: str) -> Sequence[TexRule]:
        rules = READERS[name](self, name)
        self.previous = name
        return rules

    def rule(self, thickness: float, above: float = 0, below: float = 0, **more: Any) -> TexRule:
        """In points. Equal rules are one object, so that rows which end alike are quick to tell."""
        m, color = self.m, rule_color(self.m)
        key = (thickness, above, below, color, *more.items())
        if key not in self._made:
            thickness, above, below = (m.em(max(0, min(500, each))) for each in (thickness, above, below))
            lengths = {"thickness": thickness, "space_above": above, "space_below": below}
            self._made[key] = TexRule(**{**lengths, "color": color, **more})
        return self._made[key]

    def thickness(self, default: str) -> float:
        """The optional argument, or else the length of this name."""
        given = self.m.mouth.optional()
        return (length_of(self.m, given) if given else None) or length(self.m, default)

    def columns(self) -> tuple[int, int] | None:
        numbers = [int(each) for each in re.findall(r"\d{1,4}", self.m.string_argument(), re.ASCII)]
        first, last = max(1, min(numbers, default=1)), min(self.column_count, max(numbers, default=0))
        return (first, last) if first <= last else None


Read = Callable[[RuleReader, str], Sequence[TexRule]]
READERS: dict[str, Read] = {}


def between_rows(names: str) -> Callable[[Read], Read]:
    """Register a function that reads these commands where they belong. Elsewhere they are dropped."""

    def register(read: Read) -> Read:
        READERS.update(dict.fromkeys(names.split(), read))
        primitive(names, "text")(_out_of_place)
        return read

    return register


def _out_of_place(m: Machine) -> None:
    RuleReader(m, 1).read(m.name)


@between_rows("hline")
def _hline(rules: RuleReader, name: str) -> list[TexRule]:
    m = rules.m
    thickness, gap = length(m, "arrayrulewidth"), 0.0
    if rules.previous == "hline":
        overlaps = not has_array(m) and not m.scope.get("in longtable")
        gap = length(m, "doublerulesep") - thickness * overlaps
    return [rules.rule(thickness, gap)]


@between_rows("cline")
def _cline(rules: RuleReader, name: str) -> list[TexRule]:
    """It takes no height."""
    columns, thickness = rules.columns(), length(rules.m, "arrayrulewidth")
    back = Em(-rules.m.em(max(0, min(500, thickness))))
    return [rules.rule(thickness, columns=columns, space_below=back)] if columns else []


@between_rows("@rowskip")
def _space(rules: RuleReader, name: str) -> list[TexRule]:
    return [rules.rule(0, Scanner(rules.m).length())]


@between_rows("@rowrule")
def _hrule(rules: RuleReader, name: str) -> list[TexRule]:
    sides = {"height": 0.4, "depth": 0.0} | rule_sides(rules.m)
    return [rules.rule(sides["height"] + sides["depth"])]
