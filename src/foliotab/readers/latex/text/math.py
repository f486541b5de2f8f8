"""Inline math. Letters, symbols and scripts become text; what is built up goes to the math library."""

import re
import unicodedata
from dataclasses import dataclass, field
from itertools import accumulate

from foliotab.model.content import CELL_LIMIT, Content, plain_text, too_long
from foliotab.model.tex import FONT_PREFIX, Formula, Overlay, Space, Styled
from foliotab.readers.latex.tex.line import Line
from foliotab.readers.latex.tex.machine import ROW_END, TABLE_END, Machine, primitive
from foliotab.readers.latex.tex.scope import Macro
from foliotab.readers.latex.tex.tokens import CLOSE, Kind, Token, braced, characters, command, source_of
from foliotab.readers.latex.text.fonts import family, script_scale
from foliotab.readers.latex.text.symbols import MATH_ALPHABETS, in_alphabet, math_symbol

FORMULA_LIMIT = 2000
_NUMBER = re.compile(r"[0-9.]+")
FORMULA_DEPTH_LIMIT = 10
_LEVELS = {(Kind.OPEN, "{"): 1, (Kind.COMMAND, "left"): 1, (Kind.COMMAND, "begin"): 1}
_LEVELS |= {(Kind.CLOSE, "}"): -1, (Kind.COMMAND, "right"): -1, (Kind.COMMAND, "end"): -1}
_CLASSES = {
    "binary": "+−±∓×÷⋅·∗⋆∘∙∩∪∧∨∖⊕⊖⊗⊘⊙†‡⊎⊓⊔⋄",
    "relation": "=<>:≤≥≠≈≡∼≃≅∝≪≫∈∉∋⊂⊃⊆⊇∣∥⟂⊥≺≻⪯⪰≲≳⩽⩾≐≜≔⊢⊨→←↔⇒⇐⇔↦↑↓⟶⟵⟹⟺⇌",
    "open": "([{⟨⌊⌈",
    "close": ")]}⟩⌋⌉!?",
    "punctuation": ",;",
    "operator": "∑∏∫∮⋃⋂",
}
_CLASS_OF = {char: name for name, chars in _CLASSES.items() for char in chars}
_PLAIN = {"-": "−", "*": "∗", "'": "′"}
_BUILT_UP = dict.fromkeys(
    ["frac", "dfrac", "tfrac", "cfrac", "binom", "dbinom", "tbinom", "stackrel", "overset", "underset"], 2
)
_MARKS = """sqrt overline bar hat widehat tilde widetilde vec dot ddot check breve acute grave overrightarrow
overleftarrow overbrace underbrace xrightarrow xleftarrow mathring"""
_BUILT_UP |= dict.fromkeys(_MARKS.split(), 1)
_LIBRARY_NAMES = {"aligned": "split", "gathered": "matrix", "cases*": "cases", "dcases": "cases"}
_FONTS = {"mathrm": "roman", "mathbf": "roman", "mathit": "roman", "mathsf": "sans", "mathtt": "mono"}
_OLD_FONTS = {
    "rm": "mathrm",
    "bf": "mathbf",
    "it": "mathit",
    "sf": "mathsf",
    "tt": "mathtt",
    "cal": "mathcal",
}
_FUNCTION_NAMES = """sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan log ln lg exp min max
inf sup lim liminf limsup det dim ker deg gcd arg Pr hom mod bmod"""
_FUNCTIONS = frozenset(_FUNCTION_NAMES.split())
_SPACES = ("hskip", "hspace", "kern", "mskip", "mkern", ",", ":", ";", "!")
_SIZERS = {
    "left",
    "right",
    "middle",
    *(f"{size}{side}" for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r", "m")),
}
_IGNORED = {"displaystyle", "textstyle", "scriptstyle", "scriptscriptstyle", "limits", "nolimits", "nonumber"}
_IGNORED |= {f"math{kind}" for kind in ("ord", "op", "bin", "rel", "open", "close", "punct", "normal")}


@dataclass(slots=True)
class _Atom:
    kind: str
    content: Content
    scripts: dict[Kind, Content] = field(default_factory=dict)


@primitive("@math ( [ math displaymath equation equation* ensuremath", "text")
def _math(m: Machine) -> None:
    how, mouth = m.name, m.mouth
    if how == "ensuremath":
        mouth.push([*mouth.argument(), command(")")])
    doubled = how == "@math" and mouth.peek().kind is Kind.MATH and m.out.is_paragraph
    if doubled:
        mouth.next()
    start = m.token if m.token.line else mouth.at
    with m.group():
        m.scope["in math"] = True
        m.scope["math alphabet"] = None
        content = _Reader(m, start).read_list(in_braces=False)
    if doubled and mouth.peek().kind is Kind.MATH:
        mouth.next()
    is_one_run = len(content) == 1 and isinstance(content[0], Styled)
    m.out.add(content[0] if is_one_run else content)


@primitive(") ] endmath enddisplaymath endequation endequation*", "text")
def _end_math(m: Machine) -> None:
    """The reader of math sees these first."""


class _Reader:
    def __init__(self, m: Machine, start: Token) -> None:
        self._m = m
        self._start = start
        self._characters = 0

    def read_list(self, in_braces: bool) -> tuple[Content, ...]:
        m, atoms = self._m, list[_Atom]()
        while (token := self._next(takes_numbers=True)).kind is not Kind.CLOSE and (
            in_braces or not self._ends_math(token)
        ):
            if self._ends_math(token):
                continue  # The braces are those of a box that is not known as one.
            if token.kind in (Kind.SUPER, Kind.SUB):
                if not atoms or token.kind in atoms[-1].scripts:
                    atoms.append(_Atom("ordinary", ""))
                atoms[-1].scripts[token.kind] = self._script(token.kind)
            elif atom := self._atom(token):
                atoms.append(atom)
        if in_braces != (token.kind is Kind.CLOSE):
            raise m.mouth.error(
                "the braces in this math do not balance", "Add the missing brace or $", self._start
            )
        return self._spaced(atoms)

    def _next(self, takes_numbers: bool = False) -> Token:
        m = self._m
        if takes_numbers and (run := m.mouth.peek()).kind is Kind.TEXT and _NUMBER.fullmatch(run.text):
            return m.mouth.next_run() or run
        while token := m.mouth.next():
            if token.text in _OLD_FONTS and token.kind is Kind.COMMAND:
                m.scope["math alphabet"] = _OLD_FONTS[token.text]
            elif token.kind is Kind.SPACE or m.expand(token):
                continue
            elif token.kind is not Kind.TAB and m.primitive_name(token) not in (ROW_END, TABLE_END):
                return token
            elif not m.end_cell_first(token):
                break
        raise m.mouth.error(
            "this math does not end", "Add the missing $, or write \\$ for a dollar sign", self._start
        )

    def _ends_math(self, token: Token) -> bool:
        if token.kind is not Kind.COMMAND:
            return token.kind is Kind.MATH
        meaning = self._m.meaning(token)
        return getattr(meaning, "act", None) is _end_math

    def _field(self, **scoped: object) -> Content:
        """One token or one group."""
        m = self._m
        with m.group():
            for key, value in scoped.items():
                m.scope[key.replace("_", " ")] = value
            token = self._next()
            if token.kind is Kind.CLOSE or self._ends_math(token):
                m.mouth.push([token])
                return ""
            atom = self._atom(token)
        return atom.content if atom else ""

    def _script(self, kind: Kind) -> Content:
        m = self._m
        rise = m.type.rise + m.type.scale * (0.363 if kind is Kind.SUPER else -0.15)
        return self._field(current_type=m.type._replace(scale=script_scale(m), rise=rise), in_script=True)

    def _atom(self, token: Token) -> _Atom | None:
        if token.kind is Kind.OPEN:
            with self._m.group():
                return _Atom("ordinary", self.read_list(in_braces=True))
        if token.kind is Kind.COMMAND:
            return self._command(token)
        return self._character(_PLAIN.get(token.text, token.text)) if token.text else None

    def _character(self, char: str) -> _Atom:
        m = self._m
        self._characters += len(char)
        if self._characters > CELL_LIMIT:
            raise too_long()
        alphabet, type = (
            m.scope.get("math alphabet"),
            m.type._replace(bold=bool(m.scope.get("bold math")), italic=False),
        )
        is_letter = char.isalpha() and char.isascii()
        if is_letter and alphabet in MATH_ALPHABETS:
            char, type = in_alphabet(char, alphabet), type._replace(font=FONT_PREFIX + "math")
        elif alphabet in _FONTS and char[0].isalnum() and char.isascii():
            bold, italic = type.bold or alphabet == "mathbf", alphabet == "mathit"
            type = type._replace(font=family(m, _FONTS[alphabet]), bold=bold, italic=italic)
        elif char[0] in "0123456789.,;:!?()[]/+=%#&$√":  # The math font's root hangs below the line.
            type = type._replace(font=family(m, "roman"))
        else:
            slanted = (
                is_letter or char == "∂" or (char.islower() and "GREEK" in unicodedata.name(char[0], ""))
            )
            type = type._replace(font=FONT_PREFIX + "math", italic=slanted)
        kind = _CLASS_OF.get(char, "ordinary")
        # TeX's operators are wider than the math font's: the ring always, the others in scripts.
        widening = 0.09 * (char == "∘") + 0.11 * (
            kind in ("binary", "relation") and bool(m.scope.get("in script"))
        )
        side = Space(widening * type.scale / 2)
        return _Atom(kind, (side, Styled(char, type), side) if widening else Styled(char, type))

    def _command(self, token: Token) -> _Atom | None:
        m, name = self._m, token.text
        if name in _BUILT_UP or name == "begin":
            return _Atom("ordinary", self._formula(token))
        if name in _FONTS or name in MATH_ALPHABETS or name == "operatorname":
            alphabet = "mathrm" if name == "operatorname" else name
            return _Atom(
                "operator" if name == "operatorname" else "ordinary", self._field(math_alphabet=alphabet)
            )
        if name in ("boldsymbol", "bm", "pmb"):
            return _Atom("ordinary", self._field(bold_math=True))
        if name in _FUNCTIONS:
            return _Atom(
                "operator",
                Styled(name.replace("bmod", "mod"), m.type._replace(font=family(m, "roman"), italic=False)),
            )
        if name in _SIZERS:
            m.mouth.take(".")
            return None
        if name == "ensuremath":
            m.mouth.push(m.mouth.argument())
            return None
        if name == "not":
            return _Atom(
                "relation",
                self._character(unicodedata.normalize("NFC", plain_text(self._field()) + "\u0338")).content,
            )
        if name in ("mathchoice", "substack"):
            arguments = [m.mouth.argument() for _ in range(4 if name == "mathchoice" else 1)]
            shown = arguments[len(arguments) // 4]
            m.mouth.push(braced(Token(Kind.TEXT, ",") if each.is_command("\\") else each for each in shown))
            return None
        if name in _IGNORED:
            return None
        if name in ("{", "}") or (m.meaning(token) is None and math_symbol(name)):
            return self._character(math_symbol(name) or name)
        line = Line(False)
        with m.writing(line):
            m.execute(token)
        return (
            _Atom(
                "space" if m.primitive_name(token) in _SPACES else "ordinary",
                line.content(),
            )
            if line.items
            else None
        )

    def _formula(self, token: Token) -> Content:
        m, mouth = self._m, self._m.mouth
        if token.text == "begin":
            tokens, pieces = self._environment()
        else:
            index = mouth.optional() if token.text == "sqrt" else None
            pieces = [mouth.argument() for _ in range(_BUILT_UP[token.text])]
            tokens = [Token(Kind.TEXT, "["), *index, Token(Kind.TEXT, "]")] if index else []
            tokens += [each for piece in pieces for each in braced(piece)]
        expanded = [token, *self._without_user_macros(tokens)]
        self._check_size(expanded)
        texts: list[Content] = []
        for piece in pieces:
            with m.group(), m.writing(Line(False)), mouth.alone([*piece, CLOSE]):
                texts += [self._character("/").content] * bool(texts) + [self.read_list(in_braces=True)]
        formula = Formula(tuple(texts), source_of(expanded), m.type)
        if not m.ruler.can_set(formula.source):
            m.warn(
                f"the math library cannot set this \\{token.text}, so only its text is kept", "Simplify it"
            )
            return formula.content
        padding = Space(m.em(1.2) * ("frac" in token.text))
        return padding, formula, padding

    def _environment(self) -> tuple[list[Token], list[list[Token]]]:
        """Its source for the library, and its text."""
        mouth = self._m.mouth
        name = source_of(mouth.argument())
        if name in ("array", "aligned", "gathered"):
            mouth.optional()
        columns = braced(mouth.argument()) if name == "array" else []
        body: list[Token] = []
        with mouth.alone(mouth.until([command("end")])):
            while token := mouth.next_run():
                body.append(token)
                if token.is_command("\\") and mouth.peek().text.startswith("["):
                    mouth.optional()
        mouth.argument()
        known = braced(characters(_LIBRARY_NAMES.get(name, name)))
        text = [command(";") if each.text in ("&", "\\") else each for each in body]
        return [*known, *columns, *body, command("end"), *known], [text]

    def _check_size(self, tokens: list[Token]) -> None:
        """The library's time doubles or worse with each level, and grows by the square of the length."""
        steps = (_LEVELS.get((token.kind, token.text), 0) for token in tokens)
        if max(accumulate(steps)) > FORMULA_DEPTH_LIMIT:
            cause = f"a formula is nested more than {FORMULA_DEPTH_LIMIT} deep"
        elif len(source_of(tokens)) > FORMULA_LIMIT:
            cause = f"a formula is longer than {FORMULA_LIMIT:,} characters"
        else:
            return
        raise self._m.mouth.error(cause, "Simplify it, or use foliotab.sty within LaTeX", self._start)

    def _without_user_macros(self, tokens: list[Token]) -> list[Token]:
        """The library knows LaTeX's own commands, but not the document's."""
        m, result = self._m, []
        with m.mouth.alone(tokens):
            while token := m.mouth.next_run():
                meaning = m.meaning(token)
                if isinstance(meaning, Macro) and any(
                    isinstance(each, Token) and each.line for each in meaning.body
                ):
                    m.expand(token)
                elif token.text not in ("ensuremath", "xspace", "protect") or token.kind is not Kind.COMMAND:
                    result.append(token)
        return result

    def _spaced(self, atoms: list[_Atom]) -> tuple[Content, ...]:
        m = self._m
        solid = [atom for atom in atoms if atom.kind != "space"]
        for before, atom, after in zip([None, *solid], solid, [*solid[1:], None], strict=False):
            if atom.kind == "binary" and not (
                before
                and before.kind in ("ordinary", "close")
                and after
                and after.kind not in ("relation", "close", "punctuation")
            ):
                atom.kind = "ordinary"
        content: list[Content] = []
        previous = None
        for atom in atoms:
            if atom.kind != "space":
                if previous and (mu := _space_between(previous, atom.kind, bool(m.scope.get("in script")))):
                    content.append(Space(mu / 18 * m.type.scale))
                previous = atom.kind
            content += [atom.content, *self._scripts(atom)]
        return tuple(content)

    def _scripts(self, atom: _Atom) -> list[Content]:
        if not atom.scripts:
            return []
        m, layers = self._m, dict(atom.scripts)
        if (
            Kind.SUB in layers
            and isinstance(atom.content, Styled)
            and atom.content.type.font == FONT_PREFIX + "math"
        ):
            # A subscript tucks under the letter's italic correction.
            correction = m.ruler.italic_correction(plain_text(atom.content), atom.content.type, m.state.em)
            layers[Kind.SUB] = (Space(-correction), layers[Kind.SUB])
        if len(layers) == 2:
            layers[Kind.SUB] = _lowered(layers[Kind.SUB], 0.1 * m.type.scale)
        return [
            Overlay(tuple(layers.values())) if len(layers) == 2 else tuple(layers.values()),
            Space(m.em(0.5)),
        ]


def _lowered(content: Content, by: float) -> Content:
    if isinstance(content, Styled):
        return Styled(content.content, content.type._replace(rise=content.type.rise - by))
    return tuple(_lowered(item, by) for item in content) if isinstance(content, tuple) else content


def _space_between(left: str, right: str, in_script: bool) -> int:
    """In eighteenths of an em."""
    if ("operator" in (left, right) and {left, right} <= {"operator", "ordinary"}) or (left, right) == (
        "close",
        "operator",
    ):
        return 3
    if in_script:
        return 0
    if left == "punctuation":
        return 3
    if "binary" in (left, right):
        return 4
    if "relation" in (left, right) and left not in (right, "open") and right not in ("close", "punctuation"):
        return 5
    return 0
