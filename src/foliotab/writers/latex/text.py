"""Turns content into LaTeX, so that text stays text."""

import re
import unicodedata
from dataclasses import replace
from pathlib import Path
from urllib.parse import quote

from foliotab.model.colors import parse_color
from foliotab.model.content import Content, Field, Look, Note, Text
from foliotab.model.lengths import PT, font_size
from foliotab.model.pictures import Image, PictureError, RefusedImage, find_picture
from foliotab.model.tex import Rotated
from foliotab.report import Log
from foliotab.text.pictures import PictureRoom, image_size, picture_fault
from foliotab.writers.latex.pictures import include_graphics
from foliotab.writers.latex.signs import command_for, needs_amssymb

_COMMANDS = {
    "\\": "textbackslash",
    "~": "textasciitilde",
    "^": "textasciicircum",
    "<": "textless",
    ">": "textgreater",
    "|": "textbar",
    "'": "textquotesingle",
    "`": "textasciigrave",
}
_ESCAPES = {char: f"\\{char}" for char in "%&_#${}"} | {
    char: f"\\{name}{{}}" for char, name in _COMMANDS.items()
}
_ESCAPES |= {
    '"': r"\UseTextSymbol{T1}{\textquotedbl}",
    "\t": " ",
}  # The default encoding has no straight quote.
_ESCAPES |= {chr(point): "" for point in (*range(9), *range(14, 32), *range(0x7F, 0x85), *range(0x86, 0xA0))}
_TABLE = str.maketrans(_ESCAPES)
_LINE_BREAK = re.compile("\r\n|[\n\r\v\f\x85\u2028\u2029]")
_JOINING = re.compile(r"(?<=-)(?=-)|(?<=,)(?=,)")
_SURPLUS_SPACE = re.compile(r"(?:^|(?<= )) ")
_NEEDS_CARE = re.compile(r"[^\w .:;/()+=@?!*\[\]-]|_|--|^ |  |[^\x00-\x7f]").search
# What pdflatex can set in T1 and TS1.
_BEYOND_PDFLATEX = (
    "[^\x00-\x7f\u00a0-\u0125\u0128-\u0137\u0139-\u013e\u0141-\u0148\u014a-\u0165\u0168-\u017e\u0218-\u021b"
    "\u2010-\u2016\u2018-\u201a\u201c-\u201e\u2020-\u2022\u2026\u2030\u2039\u203a\u20ac\u2122]"
)
_FOREIGN_WORD = re.compile(rf"(?:(?=[^\W\d]){_BEYOND_PDFLATEX})+|{_BEYOND_PDFLATEX}")
_EMPTY_BOX = r"\framebox[1em]{\strut}"
LINE_BREAK = r"\newline{}"


class TextWriter:
    """It notes the packages that its output needs, and the characters that pdflatex lacks."""

    def __init__(self, log: Log, output: Path | None) -> None:
        self._output = output
        self.packages: set[str] = set()
        self.foreign: set[str] = set()
        self._log = log

    def cannot(self, what: str, place: str = "") -> None:
        self._log.warn(
            f"the LaTeX output cannot express {what}", "Change the source by hand", place, once=what
        )

    def write(self, content: Content, size: int) -> str:
        if isinstance(content, str):
            return self.escape(content)
        if isinstance(content, Note):
            if content.mark:
                self.cannot("a note's own mark, so it gets a letter")
            return rf"\footnote{{{self.write(content.content, size)}}}"
        if isinstance(content, Field):
            self.cannot("the number of a part, so a question mark stands for it")
            return "?"
        if isinstance(content, Text):
            return self._write_text(content, size)
        if isinstance(content, Image):
            return self._write_image(content, size)
        if isinstance(content, RefusedImage):
            self._log.warn(*picture_fault(content.source, content.reason, content.remedy)[:2])
            return _EMPTY_BOX
        if isinstance(content, Rotated):
            self.packages.add("graphicx")
            return rf"\rotatebox{{{content.degrees:g}}}{{{spaced_breaks(self.write(content.content, size))}}}"
        assert isinstance(content, tuple | list)
        source = ""
        for item in content:
            piece = self.write(item, size)
            if source and piece.startswith("\\ ") and not source.endswith(" "):
                piece = piece[1:]
            source += r"\/" * bool(source and piece and _JOINING.search(source[-1] + piece[0])) + piece
        return source

    def escape(self, text: str) -> str:
        if not _NEEDS_CARE(text):
            return text
        text = unicodedata.normalize("NFC", text).encode(errors="replace").decode()
        lines = _LINE_BREAK.split(text)
        escaped = (_JOINING.sub(r"\\/", _SURPLUS_SPACE.sub(r"\\ ", line.translate(_TABLE))) for line in lines)
        source = _FOREIGN_WORD.sub(self._write_signs, LINE_BREAK.join(escaped))
        # LaTeX refuses to end a line before a paragraph has begun.
        return rf"\leavevmode{source}" if source.startswith(LINE_BREAK) else source

    def styled(self, source: str, look: Look, size: int) -> str:
        if not source:
            return source
        if look.font:
            self.cannot("a change of font")
        for wanted, command in ((look.italic, "textit"), (look.bold, "textbf")):
            if wanted:
                source = rf"\{command}{{{source}}}"
        if look.color:
            source = rf"\textcolor{self.color(look.color)}{{{source}}}"
        if look.size is not None:
            source = f"{{{size_switch(font_size(look.size, size))} {source}}}"
        return source

    def color(self, color: str) -> str:
        self.packages.add("xcolor")
        return f"[HTML]{{{bytes(parse_color(color)).hex().upper()}}}"

    def _write_signs(self, match: re.Match[str]) -> str:
        """A word that has any letter without a command is text in another script, and stays as it is."""
        commands = list(map(command_for, match[0]))
        if any(each and needs_amssymb(each) for each in commands):
            self.packages.add("amssymb")
        if all(commands):
            return "".join(map(str, commands))
        self.foreign.update(match[0])
        return match[0]

    def _write_image(self, image: Image, size: int) -> str:
        try:
            assert isinstance(image.source, str | bytes)
            picture = find_picture(image.source)
            if picture.damage:
                raise PictureError(picture.damage)
            width, _ = image_size(image, picture, size, None, PictureRoom(5 * size))
            # Within a paragraph column, it shrinks to the column.
            fitted = rf"{{\ifdim{points(width)}>\linewidth\linewidth\else{points(width)}\fi}}"
            source = include_graphics(picture, fitted, self._output)
        except PictureError as error:
            self._log.warn(*picture_fault(image.source, str(error))[:2])
            return _EMPTY_BOX
        self.packages.add("graphicx")
        return rf"\raisebox{{\dimexpr.75em-\height}}{{{source}}}"

    def _write_text(self, text: Text, size: int) -> str:
        if text.script and isinstance(text.content, str) and _LINE_BREAK.search(text.content):
            # A superscript or subscript is a box, which cannot break, so each line gets its own.
            lines = (replace(text, content=line) for line in _LINE_BREAK.split(text.content))
            return LINE_BREAK.join(self._write_text(line, size) for line in lines)
        source = self.styled(self.write(text.content, size), text, size)
        if text.script:
            source = rf"\text{text.script}script{{{spaced_breaks(source)}}}"
        if text.link:
            self.packages.add("hyperref")
            address = quote(text.link, safe="%/:?#@!&'()*+,;=", errors="replace").replace("~", "%7E")
            address = re.sub("([%#&])", r"\\\1", address)
            source = rf"\href{{{address}}}{{{source}}}"
        return source


def spaced_breaks(source: str) -> str:
    """For text that LaTeX may set in one line. It ignores breaks there, and the words would run together."""
    return source.replace(LINE_BREAK, f"{LINE_BREAK} ")


def size_switch(size: int) -> str:
    return rf"\fontsize{{{points(size)}}}{{{points(size * 6 // 5)}}}\selectfont"


def points(length: int) -> str:
    """A PDF's point is TeX's big point."""
    return f"{round(length / PT, 2):g}bp"
