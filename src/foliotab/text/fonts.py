"""The fonts of one document."""

from collections.abc import Iterator, Sequence

from foliotab.model.style import Style
from foliotab.text.catalog import Face, find_family, packaged_fallbacks, pick
from foliotab.text.font import Font
from foliotab.text.pairs import PairShaper


class FontSet:
    def __init__(self) -> None:
        self._families: dict[str, Sequence[Face]] = {}
        self._fonts: dict[Face, Font] = {}
        self._pair_shapers: dict[Font, PairShaper] = {}

    def main(self, style: Style) -> Font:
        return next(self.choices(style))

    def choices(self, style: Style) -> Iterator[Font]:
        """The style's font, then those that stand in for characters which it lacks."""
        if style.font not in self._families:
            self._families[style.font] = find_family(style.font)
        family = self._families[style.font]
        yield self._font(pick(family, style.bold, style.italic))
        yield self._font(pick(family, style.bold, False))
        yield from map(self._font, packaged_fallbacks(style.bold, style.italic))

    def pair_shaper(self, font: Font) -> PairShaper:
        if font not in self._pair_shapers:
            self._pair_shapers[font] = PairShaper(font)
        return self._pair_shapers[font]

    def used(self) -> list[Font]:
        return [font for font in self._fonts.values() if font.used]

    def _font(self, face: Face) -> Font:
        if face not in self._fonts:
            self._fonts[face] = Font(face, f"F{len(self._fonts) + 1}")
        return self._fonts[face]
