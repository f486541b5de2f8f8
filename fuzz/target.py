"""What the fuzzer must know of a parser."""

from collections.abc import Callable, Sequence
from typing import NamedTuple


class Target(NamedTuple):
    parse: Callable[[bytes], object]
    seeds: Sequence[str]
    words: Sequence[str]  # For the fuzzer to insert.
    arguments: Sequence[str] = ("",)  # What may follow a word,
    most_arguments: int = 1  # and how many of them.
    boundary: bytes = b""  # A pattern for the places where a word may go.
