"""The fonts of one document."""

from collections.abc import Iterator, Sequence

from foliotab.model.style import Style
from foliotab.model.tex import FONT_PREFIX
from foliotab.text.catalog import Face, find_family, packaged_fallbacks, pick
from foliotab.text.font import Font
from foliotab.text.latin_modern import tex_faces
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
        yield from map(self._font, self._own_faces(style))
        yield from map(self._font, packaged_fallbacks(style.bold, style.italic))

    def pair_shaper(self, font: Font) -> PairShaper:
        if font not in self._pair_shapers:
            self._pair_shapers[font] = PairShaper(font)
        return self._pair_shapers[font]

    def used(self) -> list[Font]:
        return [font for font in self._fonts.values() if font.used]

    def _own_faces(self, style: Style) -> list[Face]:
        if style.font.startswith(FONT_PREFIX):
            return tex_faces(style.font.removeprefix(FONT_PREFIX), style.size, style.bold, style.italic)
        if style.font not in self._families:
            self._families[style.font] = find_family(style.font)
        return [pick(self._families[style.font], style.bold, italic) for italic in (style.italic, False)]

    def _font(self, face: Face) -> Font:
        if face not in self._fonts:
            self._fonts[face] = Font(face, f"F{len(self._fonts) + 1}")
        return self._fonts[face]
