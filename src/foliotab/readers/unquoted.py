"""Splits delimited lines that need no parser, if asked with the help of a second process."""

from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import chain, islice
from typing import NamedTuple

from foliotab.model.indexed import Indexed, Indexer

Columns = list[Sequence[str]]
_Indexes = tuple[Sequence[str], Sequence[int], range]  # The parts of an `Indexed`, which pickles as a list.

# The blocks of a round. The caller takes fewer, since it also has to use them all.
_THEIRS, _OURS = 12, 3


class Shape(NamedTuple):
    delimiter: str
    width: int
    longest: int  # The most characters that a cell may have.


class Block(NamedTuple):
    """The lines of a batch, joined."""

    text: str
    lines: int


def split(block: Block, shape: Shape) -> Columns | None:
    """The columns, if there is no quote to parse and nothing to mend or refuse."""
    text, (delimiter, width, longest) = block.text, shape
    if "\r" in text:
        text = text.replace("\r\n", "\n")
    if '"' in text or "\r" in text or not text.endswith("\n"):
        return None
    if len(text) > longest and max(map(len, text.split("\n"))) > longest:
        return None
    cells = text.replace("\n", f"{delimiter}\n{delimiter}").split(delimiter)
    cells.pop()
    if len(cells) != block.lines * (width + 1) or cells[width :: width + 1].count("\n") != block.lines:
        return None
    return [cells[column :: width + 1] for column in range(width)]


def mostly_repeat(columns: Columns) -> bool:
    return 2 * sum(len(set(column)) for column in columns) < sum(map(len, columns))


def split_in_two(blocks: Iterator[Block], shape: Shape, unsplit: deque[Block]) -> Iterator[Columns]:
    """Goes on while the blocks can be split and their values repeat. Those read ahead stay in `unsplit`."""
    from foliotab.worker import Worker

    with closing(Worker(_split_and_index)) as worker:
        while True:
            held, ahead = len(unsplit), list(islice(blocks, _THEIRS + _OURS))
            unsplit += ahead
            theirs = worker.exchange((ahead[:_THEIRS], shape))
            indexed: Iterator[Columns] = (
                [Indexed(*each) if isinstance(each, tuple) else each for each in columns]
                for columns in theirs
            )
            ours = (split(unsplit[0], shape) for _ in range(_THEIRS, held) if len(theirs) == _THEIRS)
            for columns in chain(indexed, ours):
                if columns is None:
                    return
                unsplit.popleft()
                yield columns
                del columns
            if not ahead or len(unsplit) > len(ahead):
                return


def _split_and_index(task: tuple[list[Block], Shape]) -> list[list[_Indexes | list[str]]]:
    """Stops early where that fails or does not pay, since a string is as costly to send as to split."""
    blocks, shape = task
    indexers = [Indexer(shape.width) for _ in range(shape.width)]
    results: list[list[_Indexes | list[str]]] = []
    for block in blocks:
        if not (columns := split(block, shape)):
            break
        indexed = list(map(Indexer.indexed, indexers, columns))
        if indexed.count(None) * 2 > shape.width:
            break
        results.append(
            [
                (each.distinct, each.indexes, each.added) if each else list(column)
                for each, column in zip(indexed, columns, strict=True)
            ]
        )
        del columns
    return results
