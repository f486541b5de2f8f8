"""A table's data as a file inside its PDF: what the writer and the reader of such files agree on."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple, Protocol

from foliotab.model.patterns import lazy_pattern

READING_KEY = "/foliotab_Reading"  # In a file specification. It has the attachment's `reading`.
# A spreadsheet runs what starts with one of these signs, but a negative number only gives itself.
_RUNS_AS_FORMULA = lazy_pattern(r"(?!-[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?%?\Z)'*(?:[\t\r\n]|\s*[-+=@－＋＝＠])")


class Attachment(NamedTuple):
    """A CSV file. `reading` says how to read it again."""

    name: str
    chunks: Callable[[], Iterator[bytes]]
    reading: Mapping[str, str]
    description: str = ""

    @property
    def is_original(self) -> bool:
        """Whether it is the input itself, and not made from its values."""
        return self.reading["kind"] == "original"


class TableData(Protocol):
    """What a table prints of its data."""

    @property
    def names(self) -> Sequence[str] | None: ...

    @property
    def decimal_mark(self) -> str | None: ...

    def rows(self) -> Iterator[Sequence[str]]: ...

    def original(self) -> Attachment | None:
        """The CSV file that it came from, if that holds nothing more."""


def guarded(text: str) -> str:
    """With an apostrophe before it, if a spreadsheet would run it or `unguarded` would change it."""
    return f"'{text}" if _RUNS_AS_FORMULA.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _RUNS_AS_FORMULA.match(text, 1) else text
