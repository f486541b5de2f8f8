"""The tokens that wait to be read, with the limits that stop a runaway macro."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import takewhile

from foliotab.errors import FoliotabError
from foliotab.readers.latex.tokens import Kind, Token, source_of

# Work is counted in tokens. Each token of the source earns more, so a long table is no runaway.
WORK_LIMIT = 2_000_000
_WORK_PER_TOKEN = 200
_WORK_PER_TOKEN_IN_ONE_PLACE = 8
_END = Token(Kind.END, "")


class EndlessArgumentError(FoliotabError):
    """The tokens that were searched are still there to be read."""


class Mouth:
    def __init__(self) -> None:
        self.at = _END  # The latest command from the user's source.
        self._stack = [_END]
        self._source_tokens = 0
        self._work = 0
        self._work_here = 0  # Since the reading last moved on in the source.
        self._lowest = 0

    def error(self, cause: str, remedy: str, token: Token | None = None) -> FoliotabError:
        return FoliotabError(cause, remedy, self.place(token))

    def place(self, token: Token | None = None) -> str:
        return (token if token and token.line else self.at).place

    def add_source(self, tokens: Sequence[Token]) -> None:
        self._source_tokens += len(tokens)
        self.push(tokens)
        self._lowest = len(self._stack)

    def push(self, tokens: Sequence[Token]) -> None:
        self._stack += reversed(tokens)

    def charge(self, work: int) -> None:
        if len(self._stack) < self._lowest:
            self._lowest, self._work_here = len(self._stack), 0
        self._work += work
        self._work_here += work
        if (
            self._work > WORK_LIMIT + _WORK_PER_TOKEN * self._source_tokens
            or self._work_here > WORK_LIMIT + _WORK_PER_TOKEN_IN_ONE_PLACE * self._source_tokens
        ):
            cause = f"\\{self.at.text} runs away: it expands past the limit of {WORK_LIMIT:,} tokens"
            raise self.error(cause, "Look for a macro that calls itself")

    @contextmanager
    def alone(self, tokens: Sequence[Token]) -> Iterator[None]:
        """Read just these tokens. Any that are left over are dropped."""
        self.charge(len(tokens))
        floor = len(self._stack)
        self._stack.append(_END)
        self.push(tokens)
        try:
            yield
        finally:
            del self._stack[floor:]

    def next_run(self) -> Token | None:
        return None if self._stack[-1] is _END else self._stack.pop()

    def next(self) -> Token | None:
        token = self.next_run()
        if token and token.kind is Kind.TEXT and len(token.text) > 1:
            self._work += 1  # A run that is read by characters costs as much as that many tokens.
            self._stack.append(Token(Kind.TEXT, token.text[1:], token.line, token.file))
            return Token(Kind.TEXT, token.text[0], token.line, token.file)
        return token

    def peek(self) -> Token:
        return self._stack[-1]

    def skip_spaces(self) -> None:
        while self._stack[-1].kind is Kind.SPACE:
            self._stack.pop()

    def take(self, char: str) -> bool:
        """Consume the character, and the spaces before it, if it comes next."""
        index = -1
        while self._stack[index].kind is Kind.SPACE:
            index -= 1
        if self._stack[index].kind is not Kind.TEXT or self._stack[index].text[0] != char:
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
        raise self.error("this { is never closed", "Add the missing }", opening)

    def optional(self, opening: str = "[", closing: str = "]") -> list[Token] | None:
        if not self.take(opening):
            return None
        return self.until([Token(Kind.TEXT, closing)])

    def brace_after_space(self) -> bool:
        return self._stack[-1].kind is Kind.SPACE and self._stack[-2].kind is Kind.OPEN

    def closes_bracket(self) -> bool:
        """Whether a [ comes next, and its ] soon after."""
        ahead = self._stack[:-60:-1]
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
