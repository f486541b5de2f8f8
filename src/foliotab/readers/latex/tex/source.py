"""Divides a file into tokens, only as far as it is read, so a definition can change how the rest divides."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial

from foliotab.readers.latex.tex.tokens import CLOSE, OPEN, Kind, Token

_SPECIAL = {"{": Kind.OPEN, "}": Kind.CLOSE, "$": Kind.MATH, "&": Kind.TAB, "#": Kind.PARAMETER}
_SPECIAL |= {"^": Kind.SUPER, "_": Kind.SUB}
_REST = r"|\\(?P<symbol>.|$)|(?P<blank>(?:[ \t\n]|%[^\n]*\n?)++)"
_REST += r"|(?P<text>[^\\{}$&#^_~% \t\n]{1,200})|(?P<special>.)"
_PATTERNS = {
    at_is_letter: re.compile(rf"\\(?P<word>[a-zA-Z{'@' * at_is_letter}]+){_REST}", re.DOTALL)
    for at_is_letter in (False, True)
}
_BLANK_LINE = re.compile(r"\n[ \t]*\n")
_NEXT_CHARACTER = re.compile(r"[ \t\n]*+(.?)")
_WORDS = r"[^\\{}$&#^_~%\s]++(?: [^\\{}$&#^_~%\s]++){0,200}+"
_PLAIN_CELL = re.compile(rf"[ \t]*+\n?[ \t]*+({_WORDS})?[ \t]*+(&|\\\\(?!\s*+[*\[%]))")
_OPTIONS = r"(?:\[(?:[^]{}\n]|\{[^{}\n]*+\}){0,500}+\])?"
_VERB = re.compile(rf"\*?{_OPTIONS}(?:\{{((?:[^{{}}\n]|\{{[^{{}}\n]*+\}})*+)\}}|([^\s{{])(.*?)\2)")
_PLAIN_VERB = re.compile(r"\*? ?()([^\sa-zA-Z])(.*?)\2")
_LANGUAGE = re.compile(rf"{_OPTIONS}\{{[^{{}}\n]*+\}}")
_ADDRESS = re.compile(r"\s*\{((?:[^{}\\#\n]|#(?!\d\b)|\\[^a-zA-Z\n])*+)\}")
_ARGUMENT_IN_LINE = re.compile(r"\{(?:[^{}\n]|\{[^{}\n]*+\}){0,500}+\}")
_ENVIRONMENT = re.compile(r"\s*\{([^{}\\\s]{1,60})\}")
_END_OF_DEFINITION = re.compile(r"(?:\[[^]]{0,999}+\]|\{[^{}]{0,99}+\}|\s|%[^\n]*+)*+\}")
_RAW_WORDS = {"verb", "lstinline", "Verb", "spverb", "mintinline", "url", "href", "path", "nolinkurl"}
_RAW_WORDS |= {"begin", "ExplSyntaxOn", "makeatletter", "makeatother"}
_token = partial(tuple.__new__, Token)  # Twice as quick as Token itself.
OPENS_VERBATIM = "@opensverbatim"


@dataclass(slots=True)
class Source:
    """`verbatim` has the environments whose body is only text. Without a `file`, tokens get no line."""

    text: str
    file: str = ""
    verbatim: Mapping[str, object] = field(default_factory=dict)
    plain_characters: Mapping[str, str] = field(default_factory=dict)  # In the argument of each command.
    at_is_letter: bool = False
    position: int = 0
    line: int = 1
    follows_word: bool = False

    def next_tokens(self) -> list[Token]:
        """Up to the end of a cell or a line, or up to an environment. None are left at the end."""
        tokens: list[Token] = []
        text, file = self.text, self.file
        while match := _PATTERNS[self.at_is_letter].match(text, self.position):
            kind = match.lastgroup
            found, line = match[kind or 0], self.line if file else 0
            if found == "begin" and tokens:
                break
            self.position = match.end()
            follows_word, self.follows_word = self.follows_word, kind == "word"
            if kind == "text":
                tokens.append(_token((Kind.TEXT, found, line, file)))
            elif kind == "word":
                token = _token((Kind.COMMAND, found, line, file))
                tokens += self._with_raw_text(token) if found in _RAW_WORDS else (token,)
                if found in self.plain_characters:
                    tokens += self._argument_with_plain(self.plain_characters[found])
            elif kind == "special":
                name = "nobreakspace" if found == "~" else found
                tokens.append(_token((_SPECIAL.get(found, Kind.COMMAND), name, line, file)))
                if found == "&":
                    break
            elif kind == "symbol":
                tokens.append(Token(Kind.COMMAND, found.strip() or " ", line, file))
                self.follows_word = found.isspace()
                self.line += found == "\n"
                if found == "\\":
                    break
            else:
                line_ends = found.count("\n")
                self.line += line_ends
                if line_ends > 1 and _BLANK_LINE.search(found):
                    tokens.append(Token(Kind.COMMAND, "par", line, file))
                elif not follows_word and found[0] != "%":
                    tokens.append(_token((Kind.SPACE, " ", line, file)))
                if line_ends and tokens:
                    break
        return tokens

    def may_go_on_with(self, char: str) -> bool:
        """False if it is certain that another character comes next, apart from spaces."""
        match = _NEXT_CHARACTER.match(self.text, self.position)
        return not match or match[1] in (char, "%", "")

    def peek_plain_cell(self) -> re.Match[str] | None:
        """Words without any command as group 1, and the & or \\\\ after them as group 2."""
        return _PLAIN_CELL.match(self.text, self.position)

    def skip_to(self, position: int) -> None:
        self.line += self.text.count("\n", self.position, position)
        self.position, self.follows_word = position, False

    def _with_raw_text(self, token: Token) -> list[Token]:
        """Verbatim text is taken here, since no later stage sees the characters as they were typed."""
        name, text, start = token.text, self.text, self.position
        if name.startswith("makeat"):
            self.at_is_letter = name == "makeatletter" or not self.file
        elif name == "ExplSyntaxOn":  # That language is not read.
            end = text.find("\\ExplSyntaxOff", start)
            self.skip_to(end if end >= 0 else len(text) if self.at_is_letter else start)
        elif name == "begin":
            return self._environment(token)
        elif name in ("url", "href", "path", "nolinkurl"):
            if match := _ADDRESS.match(text, start):
                self.skip_to(match.end())
                return [token, *_raw(token, re.sub(r"\\([%#&_$~])", r"\1", match[1]))]
        else:
            if name == "mintinline" and (language := _LANGUAGE.match(text, start)):
                start = language.end()
            if match := (_PLAIN_VERB if name == "verb" else _VERB).match(text, start):
                self.skip_to(match.end())
                return [token._replace(text="@verb"), *_raw(token, match[1] or match[3] or "")]
        return [token]

    def _argument_with_plain(self, characters: str) -> list[Token]:
        match = _ARGUMENT_IN_LINE.match(self.text, self.position)
        if not match:
            return []
        escaped = re.sub(
            rf"\\.|([{re.escape(characters)}])",
            lambda each: rf"\char{ord(each[1])} " if each[1] else each[0],
            match[0],
        )
        self.skip_to(match.end())
        return [token._replace(line=self.line, file=self.file) for token in tokenize(escaped)]

    def _environment(self, token: Token) -> list[Token]:
        match = _ENVIRONMENT.match(self.text, self.position)
        if not match or match[1] not in self.verbatim:
            return [token]
        if _END_OF_DEFINITION.match(self.text, match.end()):  # As in \newenvironment{code}{\begin{..}}.
            return [token._replace(text=OPENS_VERBATIM)]
        closing = f"\\end{{{match[1]}}}"
        end = self.text.find(closing, match.end())
        if end < 0:
            return [token]
        body = self.text[match.end() : end]
        self.skip_to(end + len(closing))
        return [token._replace(text="@rawenvironment"), *_raw(token, match[1]), *_raw(token, body)]


def _raw(place: Token, text: str) -> list[Token]:
    return [OPEN, place._replace(kind=Kind.VERBATIM, text=text), CLOSE]


def tokenize(text: str) -> list[Token]:
    """For foliotab's own macros, in which @ is a letter."""
    source, tokens = Source(text, at_is_letter=True), []
    while more := source.next_tokens():
        tokens += more
    return tokens
