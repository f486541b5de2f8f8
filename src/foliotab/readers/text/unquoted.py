"""Splits lines without quotes into columns as arrays, so that a cell that repeats never becomes a string."""

import csv
from typing import Any

import numpy as np
from numpy.typing import NDArray

from foliotab.model.arrays import Integers
from foliotab.model.columns import TextColumn
from foliotab.model.joined_texts import SEPARATOR, JoinedTexts

_LINE_END, _RETURN = ord("\n"), ord("\r")
_LONGEST_COMPARED = 32  # In bytes. Longer cells are compared as strings.
_FIRST_BYTES = np.array([2 ** (8 * count) - 1 for count in range(9)], np.uint64)  # Masks for 0 to 8 bytes.
_HASH_FACTOR = np.uint64(0x9E3779B97F4A7C15)


def split_unquoted(text: str, delimiter: str, width: int) -> list[TextColumn] | None:
    """The columns, or None if there is a quote to parse, or something to mend or to refuse."""
    if '"' in text or SEPARATOR in text or not text.endswith("\n") or not delimiter.isascii():
        return None
    # The padding lets the comparison read whole words past the last cell.
    data = np.frombuffer(text.encode(errors="surrogatepass") + b"-" * (_LONGEST_COMPARED + 8), np.uint8)
    lines = data[: -_LONGEST_COMPARED - 8]
    is_line_end = lines == _LINE_END
    stops = np.flatnonzero(is_line_end | (lines == ord(delimiter)))
    if (
        len(stops) != np.count_nonzero(is_line_end) * width
        or not is_line_end[stops[width - 1 :: width]].all()
    ):
        return None
    starts = np.concatenate(([0], stops[:-1] + 1))
    lengths = stops - starts
    if "\r" in text:
        ends_in_return = data[stops[width - 1 :: width] - 1] == _RETURN
        if np.count_nonzero(ends_in_return) != np.count_nonzero(lines == _RETURN):
            return None
        lengths[width - 1 :: width] -= ends_in_return
    if lengths.max() > csv.field_size_limit():
        return None
    return [_column(data, starts[at::width].copy(), lengths[at::width].copy()) for at in range(width)]


def _column(data: NDArray[np.uint8], starts: Integers, lengths: Integers) -> TextColumn:
    if lengths.max() > _LONGEST_COMPARED:
        return TextColumn.of(_decode(data, starts, lengths))
    originals = _find_originals(data, starts, lengths)
    is_original = originals == np.arange(len(starts))
    indexes = (np.cumsum(is_original, dtype=np.int32) - 1)[originals]
    return TextColumn(_decode(data, starts[is_original], lengths[is_original]), indexes)


def _find_originals(data: NDArray[np.uint8], starts: Integers, lengths: Integers) -> Integers:
    """For each cell, the first row with the same bytes. A cell whose hash clashes keeps its own."""
    word_at: Any = np.ndarray(len(data) - 7, "<u8", data, strides=1)  # The 8 bytes from each position on.
    words = [
        word_at[starts + skipped] & _FIRST_BYTES[np.clip(lengths - skipped, 0, 8)]
        for skipped in range(0, int(lengths.max()), 8)
    ]
    hashes = np.zeros(len(starts), np.uint64)
    for word in words:
        hashes = (hashes ^ (hashes >> np.uint64(32)) ^ word) * _HASH_FACTOR
    bits = len(starts).bit_length() + 3
    slots = (hashes >> np.uint64(64 - bits)).astype(np.intp)
    rows = np.arange(len(starts), dtype=np.int32)
    first_rows = np.full(1 << bits, len(starts), np.int32)
    np.minimum.at(first_rows, slots, rows)
    candidates = first_rows[slots].astype(np.intp)
    is_same = lengths[candidates] == lengths
    for word in words:
        is_same &= word[candidates] == word
    return np.where(is_same, candidates, rows)


def _decode(data: NDArray[np.uint8], starts: Integers, lengths: Integers) -> JoinedTexts:
    """Copies the cells end to end, each with the separator after it."""
    ends = np.cumsum(lengths + 1)
    copied = data[np.arange(ends[-1]) + np.repeat(starts - (ends - lengths - 1), lengths + 1)]
    copied[ends - 1] = ord(SEPARATOR)
    return JoinedTexts(str(copied[:-1].tobytes(), "utf-8", "surrogatepass"), len(starts))
