"""The fonts of one document, and the choice among them for a character."""

import unicodedata
from collections.abc import Iterator, Sequence

from foliotab.model.style import Style
from foliotab.model.tex import FONT_PREFIX
from foliotab.text.fonts.catalog import (
    find_family,
    installed_fallback,
    is_font_path,
    math_fallback,
    packaged_fallbacks,
    pick,
)
from foliotab.text.fonts.faces import Face
from foliotab.text.fonts.font import Font, check_whole
from foliotab.text.fonts.latin_modern import tex_faces


class FontSet:
    def __init__(self, fallbacks: Sequence[str] = (), language: str = "") -> None:
        self._families: dict[str, Sequence[Face]] = {}
        self._fonts: dict[Face, Font] = {}
        self._given: set[Face] = set()  # Those that come from a path.
        self._fallbacks: dict[str, Sequence[Face]] = {}
        self.add_fallbacks(fallbacks)
        self._language = language
        self._installed: dict[object, Face | None] = {}

    def add_fallbacks(self, names: Sequence[str]) -> None:
        self._fallbacks.update({name: self._family(name) for name in names if name not in self._fallbacks})

    def main(self, style: Style) -> Font:
        return self._font(self._own_faces(style)[0])

    def covering(self, text: str, style: Style) -> Font | None:
        """The first font that has all the visible characters of the text."""
        visible = "".join(char for char in text if not _is_invisible(char))
        forms = (visible, unicodedata.normalize("NFC", visible))
        fonts = map(self._font, self._faces(visible, style))
        return next((font for font in fonts if any(map(font.covers, forms))), None)

    def _faces(self, text: str, style: Style) -> Iterator[Face]:
        yield from self._own_faces(style)
        yield from (pick(family, style.bold, style.italic) for family in self._fallbacks.values())
        yield from packaged_fallbacks(style.bold, style.italic)
        if not text.isalpha() or "MATH" in unicodedata.name(text[0], ""):
            yield math_fallback()
        serif = "serif" in style.font.lower() or style.font.startswith(FONT_PREFIX)
        key = (text[:1] if len(text) == 1 else frozenset(text), style.bold, style.italic, serif)
        if key not in self._installed:
            if len(self._installed) > 20_000:
                self._installed.clear()
            self._installed[key] = installed_fallback(text, style.bold, style.italic, serif, self._language)
        yield self._installed[key] or math_fallback()

    def _own_faces(self, style: Style) -> list[Face]:
        if style.font.startswith(FONT_PREFIX):
            return tex_faces(style.font.removeprefix(FONT_PREFIX), style.size, style.bold, style.italic)
        family = self._family(style.font)
        return [pick(family, style.bold, italic) for italic in (style.italic, False)]

    def _family(self, name: str) -> Sequence[Face]:
        if name not in self._families:
            self._families[name] = find_family(name)
            self._given.update(self._families[name] if is_font_path(name) else ())
        return self._families[name]

    def _font(self, face: Face) -> Font:
        if face not in self._fonts:
            check_whole(face, checksums=face in self._given)
            self._fonts[face] = Font(face)
        return self._fonts[face]


def _is_invisible(char: str) -> bool:
    return unicodedata.category(char) in ("Cf", "Cc") or "\ufe00" <= char <= "\ufe0f"
