"""Characters, accents, spaces and breaks, and what becomes of an unknown command."""

import re
import unicodedata
from dataclasses import replace

from foliotab.model.content import plain_text
from foliotab.model.tex import Space
from foliotab.readers.latex.tex.line import Glue, Run
from foliotab.readers.latex.tex.machine import PRIMITIVES, ROW_END, Machine, primitive
from foliotab.readers.latex.tex.quantities import Scanner, length_of, quad
from foliotab.readers.latex.tex.tokens import Kind, Token, call, source_of
from foliotab.readers.latex.text.symbols import text_symbol

_LIGATURES = {"---": "—", "--": "–", "``": "“", "''": "”", "!`": "¡", "?`": "¿", "`": "‘", "'": "’"}
_LIGATURES |= {",,": "„", "<<": "«", ">>": "»"}
_GERMAN = dict(zip("aouAOUs`'=-|~\"<>", [*"äöüÄÖÜß„“-\u00ad", "", "-", "", "«", "»"], strict=True))
_LIGATURE = re.compile("|".join(map(re.escape, _LIGATURES)))
_GERMAN_SHORTHAND = re.compile(f'"([{re.escape("".join(_GERMAN))}])')
_SENTENCE_END = re.compile(r"(?<![A-Z])[.?!:][)\]’”]*$")
_MAY_CHANGE = re.compile("[`'\"]|--|,,|<<|>>").search
# Finds what makes words print otherwise than as they are typed: a ligature, or a wide space.
needs_reading = re.compile(r"[`'\"]|--|,,|<<|>>|[.?!:][)\]’”]* ").search
_ACCENTS = {"`": "\u0300", "'": "\u0301", "^": "\u0302", "~": "\u0303", "=": "\u0304", "u": "\u0306"}
_ACCENTS |= {".": "\u0307", '"': "\u0308", "r": "\u030a", "H": "\u030b", "v": "\u030c", "d": "\u0323"}
_ACCENTS |= {"c": "\u0327", "k": "\u0328", "b": "\u0331", "t": "\u0361"}
_THIN_SPACES = {",": 1 / 6, ":": 2 / 9, ";": 5 / 18, "!": -1 / 6}  # In em.
_LONE_ACCENTS = {"`": "`", "'": "´", "^": "^", "~": "~", "=": "¯", '"': "¨", "r": "˚", "v": "ˇ"}


def add_text(m: Machine, text: str) -> None:
    if case := m.scope.get("letter case"):
        text = case(text)
    if text:
        m.out.add(Run(text, m.type))


@primitive("@characters")
def _characters(m: Machine) -> None:
    kind, text = m.token.kind, m.token.text
    if kind is Kind.SPACE:
        _space(m, may_end_sentence=True)
        return
    if kind is Kind.TEXT and _MAY_CHANGE(text) and not m.type.font.endswith("mono"):
        if m.state.language == "de" and '"' in text:
            text = _GERMAN_SHORTHAND.sub(lambda match: _GERMAN[match[1]], text)
        text = _LIGATURE.sub(lambda match: _LIGATURES[match[0]], text)
    add_text(m, text)


def _space(m: Machine, may_end_sentence: bool = False) -> None:
    line = m.out
    if line.is_paragraph and line.at_start:
        return
    pieces: tuple[Run | Space, ...] = (Run(" ", m.type),)
    if may_end_sentence and line.items and not m.scope.get("french spacing"):
        last = line.items[-2] if isinstance(line.items[-1], Space) and line.items[1:] else line.items[-1]
        if isinstance(last, Run) and last.text[-1] in ".?!:)]’”" and _SENTENCE_END.search(last.text[-6:]):
            pieces = (Space(m.em(quad(m) / (2 if m.type.font.endswith("mono") else 9))), *pieces)
    line.add(Glue(pieces))


PRIMITIVES[" "] = replace(PRIMITIVES["@characters"], name="space", act=_space, when="text")


@primitive("nobreakspace", "text")
def _tie(m: Machine) -> None:
    m.out.add(Glue((Run(" ", m.type._replace(unbroken=True)),)))


@primitive("frenchspacing nonfrenchspacing")
def _frenchspacing(m: Machine) -> None:
    m.scope["french spacing"] = m.name == "frenchspacing"


@primitive("% & $ # _ { }", "text")
def _escaped(m: Machine) -> None:
    add_text(m, m.name)


@primitive("char")
def _char(m: Machine) -> None:
    point = Scanner(m).integer()
    add_text(m, chr(point) if 32 <= point < 0xD800 else "")


@primitive(" ".join(_ACCENTS), "text")
def _accent(m: Machine) -> None:
    name = m.name
    m.mouth.skip_spaces()
    if m.mouth.peek().text in ("&", "\\"):  # A missing preamble must have given the command another meaning.
        add_text(m, f"\\{name}")
        return
    base = plain_text(m.typeset(m.mouth.argument())).replace("ı", "i").replace("ȷ", "j")
    accented = unicodedata.normalize("NFC", base[:1] + _ACCENTS[name] + base[1:])
    add_text(m, accented if base.strip() else _LONE_ACCENTS.get(name, ""))


@primitive("MakeUppercase MakeLowercase", "text")
def _change_case(m: Machine) -> None:
    with m.group():
        m.scope["letter case"] = str.upper if m.name == "MakeUppercase" else str.lower
        m.run_tokens(m.mouth.argument())


@primitive("hspace hskip kern mskip mkern", "text")
def _hspace(m: Machine) -> None:
    how, scanner = m.name, Scanner(m)
    stays = how in ("kern", "mkern") or (how == "hspace" and m.mouth.take("*"))
    points = scanner.of(m.mouth.argument()) if how == "hspace" else scanner.length()
    if scanner.stretch:
        m.out.add(Glue((Run(" ", m.type),), filling=True))
        if stays:
            m.out.add(Glue(()))  # This takes the \unskip at the end of the cell.
    elif points > -quad(m) / 3:  # More would print text over text.
        space = Space(m.em(min(points, 1000)))
        m.out.add(space if stays else Glue((space,)))


@primitive(" ".join(_THIN_SPACES), "text")
def _thin_space(m: Machine) -> None:
    m.out.add(Space(m.em(_THIN_SPACES[m.name] * quad(m))))


@primitive("vspace vskip", "text")
def _vspace(m: Machine) -> None:
    if m.name == "vspace":
        m.mouth.take("*")
    points = length_of(m, m.mouth.argument()) if m.name == "vspace" else Scanner(m).length()
    if points and points > 0 and m.out.is_paragraph and not m.out.at_start:
        m.out.add(Space(below=m.em(points) + 0.3 * m.type.scale))


@primitive("unskip", "text")
def _unskip(m: Machine) -> None:
    m.out.unskip()


@primitive("ignorespaces", "text")
def _ignorespaces(m: Machine) -> None:
    m.peek_expanded()


@primitive("xspace", "text")
def _xspace(m: Machine) -> None:
    following = m.mouth.peek()
    if following.kind is Kind.MATH or (following.kind is Kind.TEXT and following.text[0] not in ".,;:!?'/)-"):
        _space(m)


@primitive(f"newline @centercr {ROW_END}", "text")
def _newline(m: Machine) -> None:
    """Within braces, the end of a row only breaks the line."""
    if m.name != "newline":
        m.mouth.take("*")
        m.mouth.optional()
    if m.name == "@centercr":
        m.out.end_paragraph(m.scope.get("paragraph alignment"))
    elif m.out.is_paragraph or m.name == ROW_END:
        m.out.break_line()
    else:
        m.out.unskip()
        _space(m)
    m.mouth.skip_spaces()


@primitive("par", "text")
def _par(m: Machine) -> None:
    if m.out.is_paragraph:
        m.out.end_paragraph(m.scope.get("paragraph alignment"))
    elif m.out.items:
        m.out.unskip()
        _space(m)


@primitive("centering raggedright raggedleft justifying")
def _align(m: Machine) -> None:
    alignments = {
        "centering": "center",
        "raggedright": "left",
        "raggedleft": "right",
        "justifying": "justify",
    }
    m.scope["paragraph alignment"] = alignments[m.name]
    if m.name != "justifying" and m.out.is_paragraph:
        m.scope["\\"] = PRIMITIVES["@centercr"]


def _holds_cells(tokens: list[Token], most: int) -> bool:
    """Whether they have & of their own, no more than a row can take, as the argument of a row macro has."""
    depth, counts = 0, [0]
    for token in tokens:
        name = token.text if token.kind is Kind.COMMAND else ""
        depth += (token.kind is Kind.OPEN or name == "begin") - (token.kind is Kind.CLOSE or name == "end")
        if not depth and token.kind is Kind.TAB:
            counts[-1] += 1
        elif not depth and name == "\\":
            counts.append(0)
    return 0 < max(counts) <= most


@primitive("@unknown")
def _unknown(m: Machine) -> None:
    """It never costs the reader any text."""
    name, mouth = m.token.text, m.mouth
    if m.line is None:
        return
    if "@" in name:  # One of LaTeX's insides, by way of a macro. It has no text of its own.
        return
    if symbol := text_symbol(name):
        add_text(m, symbol)
        return
    if name in ("frac", "dfrac", "tfrac", "binom", "sqrt") and not m.scope.get("in math"):
        arguments = [
            mouth.argument() for _ in range(1 if name == "sqrt" else 2)
        ]  # As in a table within math.
        mouth.push(call("ensuremath", call(name, *arguments)))
        return
    if re.fullmatch("fa[A-Z][A-Za-z]+", name):
        m.warn("the icons of Font Awesome are left out", "Define each with \\renewcommand")
        return
    if name.lower().endswith("strut") and mouth.peek().kind is not Kind.OPEN:
        m.warn(f"the command \\{name} is unknown, and is taken for a strut", "Define it with \\newcommand")
        return
    m.state.unknown.add(name)
    remedy = "Define it with \\newcommand"
    if m.state.path and not m.state.has_class:
        remedy += ", or name the main document, or the project's folder with --latex-root"
    m.warn(f"the command \\{name} is unknown, so its text or its name is printed", remedy)
    if m.scope.get("in math") and mouth.peek().kind is Kind.OPEN:
        return  # Its arguments are read as math.
    count = len(m.out.items)
    if mouth.peek().is_char("*"):
        mouth.next()
    while True:
        if len(m.out.items) > count and mouth.brace_after_space():
            mouth.skip_spaces()
        options = mouth.optional() if mouth.closes_bracket() else None
        if options is None and mouth.peek().kind is not Kind.OPEN:
            break
        if options and "=" in source_of(options):  # Keys are not text.
            continue
        tokens = mouth.argument() if options is None else options
        if tokens and len(m.out.items) > count:
            _space(m)
        if options is None and _holds_cells(tokens, m.scope.get("cells left", 0)):
            mouth.push(tokens)
            return
        m.run_tokens(tokens)
    if len(m.out.items) == count:
        add_text(m, f"\\{name}")
        following = mouth.peek()
        if following.is_command("ignorespaces") or (
            following.kind is Kind.TEXT and following.text[0].isalnum()
        ):
            _space(m)
