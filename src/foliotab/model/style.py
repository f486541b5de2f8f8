"""The type that a piece of text is set in, once everything is inherited."""

from dataclasses import fields
from typing import NamedTuple

from foliotab.model.colors import BLACK, Color, parse_color
from foliotab.model.content import Look
from foliotab.model.lengths import PT, font_size

_TYPE_SETTINGS = frozenset(each.name for each in fields(Look))


class Style(NamedTuple):
    font: str = "sans"
    size: int = 9 * PT
    bold: bool = False
    italic: bool = False
    color: Color = BLACK
    rise: int = 0
    leading: float = 0  # In em, as in TeX: lines are only as tall as their ink, and this far apart.
    has_true_minus: bool = (
        False  # A hyphen before a number shows as a minus sign, and still copies as itself.
    )

    def under(self, look: Look) -> "Style":
        if _TYPE_SETTINGS.isdisjoint(vars(look)):
            return self
        return Style(
            look.font or self.font,
            self.size if look.size is None else font_size(look.size, self.size),
            self.bold if look.bold is None else look.bold,
            self.italic if look.italic is None else look.italic,
            self.color if look.color is None else parse_color(look.color),
            self.rise,
            self.leading,
            self.has_true_minus,
        )

    def scripted(self, script: str) -> "Style":
        shift = self.size * 34 // 100 if script == "super" else -self.size * 15 // 100
        return self._replace(size=max(PT, round(self.size * 7 // 10, -3)), rise=self.rise + shift)
