"""The tokens that wait to be read, with the limits that stop a runaway macro."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from copy import copy
from itertools import takewhile
from typing import NamedTuple

from foliotab.errors import FoliotabError
from foliotab.readers.latex.tex.source import Source
from foliotab.readers.latex.tex.tokens import Kind, Token, source_of

# Work is counted in tokens. Each character of the source earns more, so a long table is no runaway.
WORK_LIMIT = 2_000_000
_RUNAWAYS = 3  # The work of so many is allowed in all.
_WORK_PER_CHARACTER = 60
_WORK_PER_CHARACTER_IN_ONE_PLACE = 4
_LOOK_AHEAD = 60
_END, _UNREAD = Token(Kind.END, ""), Token(Kind.UNREAD, "")


class EndlessArgumentError(FoliotabError):
    """The tokens that were searched are still there to be read."""


class RunawayError(FoliotabError):
    """The tokens that macros have left cannot be read to their end."""


class OutOfWorkError(FoliotabError):
    """Nothing more can be read."""


class Bookmark(NamedTuple):
    stack: list[Token]
    sources: list[Source]


class _Alone:
    """A class, since a generator takes several times as long as a context."""

    __slots__ = ("_sources", "_sources_floor", "_stack", "_stack_floor")

    def __init__(self, stack: list[Token], sources: list[Source], tokens: Sequence[Token]) -> None:
        self._stack, self._stack_floor = stack, len(stack)
        self._sources, self._sources_floor = sources, len(sources)
        stack.append(_END)
        stack += reversed(tokens)

    def __enter__(self) -> None:
        pass

    def __exit__(self, *error: object) -> None:
        del self._stack[self._stack_floor :], self._sources[self._sources_floor :]


class Mouth:
    """The next token is the last of the stack. For each open file, one token there stands for its rest."""

    def __init__(self) -> None:
        self.at = _END  # The latest command from the user's source.
        self._stack = [_END]
        self._sources: list[Source] = []
        self._allowed, self._allowed_here = _RUNAWAYS * WORK_LIMIT, WORK_LIMIT
        self._is_impatient = False
        self._work = 0
        self._work_before = 0  # When the reading last moved on in a file.

    @property
    def open_files(self) -> int:
        return len(self._sources)

    def error(self, cause: str, remedy: str, token: Token | None = None) -> FoliotabError:
        return FoliotabError(cause, remedy, self.place(token))

    def place(self, token: Token | None = None) -> str:
        return (token if token and token.line else self.at).place

    def open_file(self, source: Source, is_new: bool = True) -> None:
        if is_new:
            self._allowed += _WORK_PER_CHARACTER * len(source.text)
            self._allowed_here += _WORK_PER_CHARACTER_IN_ONE_PLACE * len(source.text)
        else:
            self.charge(len(source.text) + 1000)
        self._sources.append(source)
        self._stack.append(_UNREAD)

    def end_file(self) -> None:
        """The tokens that are already made of it are still read."""
        if self._sources:
            self._sources[-1].position = len(self._sources[-1].text)

    def close_files(self) -> None:
        del self._stack[1:], self._sources[:]

    def drop_tokens(self) -> None:
        """All that come before the rest of the current file."""
        while self._stack[-1] is not _UNREAD and self._stack[-1] is not _END:
            self._stack.pop()
        self._work_before = self._work

    def bookmark(self) -> Bookmark:
        self.charge(len(self._stack) // 100)
        return Bookmark(self._stack.copy(), list(map(copy, self._sources)))

    def go_back(self, bookmark: Bookmark) -> None:
        self._stack[:], self._sources[:] = bookmark.stack, map(copy, bookmark.sources)
        self._work_before = self._work

    def push(self, tokens: Sequence[Token]) -> None:
        self._stack += reversed(tokens)

    def charge(self, work: int) -> None:
        self._work += work
        allowed_here = WORK_LIMIT // 40 if self._is_impatient else self._allowed_here
        if self._work > self._allowed or self._work - self._work_before > allowed_here:
            cause = f"\\{self.at.text} runs away: it expands past the limit of {WORK_LIMIT:,} tokens"
            kind = OutOfWorkError if self._work > self._allowed else RunawayError
            raise kind(cause, "Look for a macro that calls itself", self.place())

    @contextmanager
    def impatient(self) -> Iterator[None]:
        """For a package, which runs away where it is not understood, and must not use up all the work."""
        was_impatient, self._is_impatient = self._is_impatient, True
        try:
            yield
        finally:
            self._is_impatient = was_impatient

    def alone(self, tokens: Sequence[Token]) -> _Alone:
        """A context that reads just these tokens. Any that are left over are dropped."""
        self._work += len(tokens)
        return _Alone(self._stack, self._sources, tokens)

    def next_run(self) -> Token | None:
        token = self._stack[-1]
        if token is _UNREAD:
            token = self.peek()
        return None if token is _END else self._stack.pop()

    def next(self) -> Token | None:
        token = self.next_run()
        if token and token.kind is Kind.TEXT and len(token.text) > 1:
            self._work += 1  # A run that is read by characters costs as much as that many tokens.
            self._stack.append(Token(Kind.TEXT, token.text[1:], token.line, token.file))
            return Token(Kind.TEXT, token.text[0], token.line, token.file)
        return token

    def peek(self) -> Token:
        stack = self._stack
        while stack[-1] is _UNREAD:
            if tokens := self._sources[-1].next_tokens():
                stack += reversed(tokens)
                self._work_before = self._work
            else:
                del stack[-1], self._sources[-1]
        return stack[-1]

    def untouched_source(self) -> Source | None:
        """The file that comes next, if no token but a space waits before its rest."""
        stack = self._stack
        if stack[-1].kind is Kind.SPACE and stack[-2] is _UNREAD:
            stack.pop()
        return self._sources[-1] if stack[-1] is _UNREAD else None

    def skip_spaces(self) -> None:
        while self.peek().kind is Kind.SPACE:
            self._stack.pop()

    def peek_after_spaces(self) -> Token:
        spaces = []
        while (token := self.peek()).kind is Kind.SPACE:
            spaces.append(self._stack.pop())
        self._stack += spaces
        return token

    def take(self, char: str) -> bool:
        """Consume the character, and the spaces before it, if it comes next."""
        if self._stack[-1] is _UNREAD and not self._sources[-1].may_go_on_with(char):
            return False
        token = self.peek_after_spaces()
        if token.kind is not Kind.TEXT or token.text[0] != char:
            return False
        self.skip_spaces()
        return self.next() is not None

    def argument(self) -> list[Token]:
        self.skip_spaces()
        token = self.peek()
        if token.kind in (Kind.CLOSE, Kind.END):
            return []
        token = self.next() or token
        return self.rest_of_group(token) if token.kind is Kind.OPEN else [token]

    def rest_of_group(self, opening: Token) -> list[Token]:
        tokens: list[Token] = []
        depth = 1
        while token := self.next_run():
            depth += (token.kind is Kind.OPEN) - (token.kind is Kind.CLOSE)
            if not depth:
                return tokens
            tokens.append(token)
        self.push(tokens)
        self.charge(len(tokens))
        raise EndlessArgumentError("this { is never closed", "Add the missing }", self.place(opening))

    def optional(self, opening: str = "[", closing: str = "]") -> list[Token] | None:
        if not self.take(opening):
            return None
        return self.until([Token(Kind.TEXT, closing)])

    def brace_after_space(self) -> bool:
        return self.peek().kind is Kind.SPACE and self.peek_after_spaces().kind is Kind.OPEN

    def closes_bracket(self) -> bool:
        """Whether a [ comes next, and its ] soon after."""
        self.peek()
        ahead = self._stack[:-_LOOK_AHEAD:-1]
        near = takewhile(lambda token: token.kind not in (Kind.TAB, Kind.END) and token.text != "\\", ahead)
        text = "".join(token.text for token in near)
        return ahead[0].kind is Kind.TEXT and text.startswith("[") and "]" in text.split("{")[0].split("}")[0]

    def until(self, delimiter: Sequence[Token]) -> list[Token]:
        """The tokens before the delimiter, which counts only outside braces."""
        pieces: list[list[Token]] = []
        start = self.at
        while (token := self.next()) and token.kind is not Kind.CLOSE:
            pieces.append([token, *self._closed(token)] if token.kind is Kind.OPEN else [token])
            tail = pieces[-len(delimiter) :]
            if len(tail) == len(delimiter) and all(
                a[0].same(b) for a, b in zip(tail, delimiter, strict=True)
            ):
                del pieces[-len(delimiter) :]
                self.charge(len(pieces))
                if len(pieces) == 1 and pieces[0][0].kind is Kind.OPEN:
                    return pieces[0][1:-1]
                return _joined([each for piece in pieces for each in piece])
        self.push([*(each for piece in pieces for each in piece), *([token] if token else [])])
        self.charge(len(pieces))
        missing = source_of(delimiter).strip()
        raise EndlessArgumentError(
            f"the argument of \\{start.text} does not end", f"Add the missing {missing}", start.place
        )

    def environment_body(self, name: str) -> list[Token] | None:
        """The tokens before its \\end, which is left to be read. None, with nothing read, if it has none."""
        tokens: list[Token] = []
        depth = 1
        while token := self.next_run():
            tokens.append(token)
            if token.kind is Kind.CLOSE and len(tokens) >= 4 and tokens[-2].text == name:
                depth += tokens[-4].is_command("begin") - tokens[-4].is_command("end")
                if not depth:
                    self.push(tokens[-4:])
                    self.charge(len(tokens))
                    return tokens[:-4]
        self.push(tokens)
        self.charge(len(tokens))
        return None

    def _closed(self, opening: Token) -> list[Token]:
        return [*self.rest_of_group(opening), Token(Kind.CLOSE, "}")]


def _joined(tokens: list[Token]) -> list[Token]:
    """Characters go back into runs, so that ligatures such as -- are seen."""
    runs: list[Token] = []
    for token in tokens:
        if token.kind is Kind.TEXT and runs and runs[-1].kind is Kind.TEXT and len(runs[-1].text) < 200:
            runs[-1] = runs[-1]._replace(text=runs[-1].text + token.text)
        else:
            runs.append(token)
    return runs
