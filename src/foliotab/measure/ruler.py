"""Measures text for the LaTeX reader."""

from foliotab.measure.nested import NestedSetter
from foliotab.model.content import Content
from foliotab.model.style import Style
from foliotab.model.tex import Space, Type
from foliotab.report import Log
from foliotab.text.fonts.font_set import FontSet
from foliotab.text.lines.filling import line_width
from foliotab.text.shaping.formula import lay_out
from foliotab.text.shaping.pen import Pen
from foliotab.text.typesetter import Typesetter


class TextRuler:
    def __init__(self) -> None:
        self._fonts = FontSet()
        self._typesetters: dict[int, Typesetter] = {}

    def extent(self, content: Content, em: int) -> Space:
        typesetter = self._typesetter(em)
        words = max(typesetter.paragraphs(content, typesetter.base.style), key=line_width)
        above, below = max(word.above for word in words), max(word.below for word in words)
        return Space(line_width(words) / em, above / em, below / em)

    def overhang(self, char: str, type: Type, em: int) -> float:
        pen = self._pen(type, em)
        return pen.font.overhang(char) * pen.unit / em

    def italic_correction(self, char: str, type: Type, em: int) -> float:
        pen = self._pen(type, em)
        return pen.font.italic_correction(char) * pen.unit / em

    def can_set(self, formula: str) -> bool:
        return lay_out(formula) is not None

    def _pen(self, type: Type, em: int) -> Pen:
        typesetter = self._typesetter(em)
        return typesetter.pen(typesetter.styled(type, typesetter.base.style))

    def _typesetter(self, em: int) -> Typesetter:
        if em not in self._typesetters:
            typesetter = self._typesetters[em] = Typesetter(self._fonts, Style(Type().font, em, leading=1))
            typesetter.set_nested = NestedSetter(typesetter, Log())
        return self._typesetters[em]
