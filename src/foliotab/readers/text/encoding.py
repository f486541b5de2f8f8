"""Finds a text file's encoding from the whole of it, so that a late odd byte is never misread."""

import codecs
import re
from typing import IO

from foliotab.errors import FoliotabError
from foliotab.readers.files import CHUNK, InputFile, reading
from foliotab.readers.source import Assumption

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SAMPLE_BYTES = 50_000
_HIGH_WORD = re.compile(rb"[^\0-\x20,;]{0,30}[\x80-\xff][^\0-\x20,;]{0,200}")


def open_text(
    file: InputFile, wanted: str | None, assumptions: list[Assumption], stated: str | None = None
) -> IO[str]:
    """`stated` is what the file says of itself. That is often stale, so it is tried only after UTF-8."""
    encoding = file.encoding or wanted or _declared(file.opening(4096))
    with reading(file.name):
        bad = _first_bad_byte(file, encoding or "utf-8")
        if bad is not None and encoding is None and stated and _first_bad_byte(file, stated) is None:
            encoding, bad = stated, None
        if bad is not None and encoding is None:
            encoding = _guess(file, bad)
            assumptions.append(
                Assumption(
                    f"the file is not UTF-8, so it is read as {encoding}", "If that is wrong, give --encoding"
                )
            )
            bad = _first_bad_byte(file, encoding)
        if bad is not None:
            raise _undecodable(file, bad, encoding or "")
        return file.as_text("utf-8-sig" if encoding is None or encoding == "utf-8" else encoding)


def opening_text(file: InputFile) -> str:
    """The start of the file, good enough to tell its kind by."""
    opening = file.opening(8192)
    return opening.decode(_declared(opening) or "utf-8", "replace")


def check_encoding(name: str) -> str:
    try:
        "a".encode(name).decode(name)
    except (LookupError, ValueError):
        raise FoliotabError(
            f"unknown encoding {name!r}", "Give one such as utf-8, cp1252 or mac_roman"
        ) from None
    return codecs.lookup(name).name


def _declared(opening: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if opening.startswith(mark):
            return encoding
    even, odd = opening[::2].count(0), opening[1::2].count(0)
    if max(even, odd) > max(1, len(opening) // 8) and min(even, odd) * 8 < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _first_bad_byte(file: InputFile, encoding: str) -> int | None:
    decoder, offset = codecs.getincrementaldecoder(encoding)(), 0
    file.file.seek(0)
    while True:
        chunk = file.file.read(CHUNK)
        offset += len(chunk)
        try:
            decoder.decode(chunk, not chunk)
        except UnicodeDecodeError as error:
            return offset - len(error.object) + error.start
        except UnicodeError:
            return 0
        if not chunk:
            return None


def _guess(file: InputFile, bad: int) -> str:
    if b"\0" in file.opening(4096):
        raise FoliotabError("this is not a text file", "Save the table as CSV or xlsx", file.name)
    words: dict[bytes, None] = {}
    while len(words) * 10 < _SAMPLE_BYTES and (chunk := file.file.read(CHUNK) + file.file.readline(CHUNK)):
        if not chunk.isascii():
            words |= dict.fromkeys(_HIGH_WORD.findall(chunk))
    valid = [word for word in words if len(word.decode(errors="ignore").encode()) == len(word)]
    if len(valid) * 3 >= len(words):  # It is UTF-8 in part, and no one encoding reads all of it right.
        raise _undecodable(file, bad, "UTF-8")
    from foliotab.readers.text.code_pages import guess_code_page

    return guess_code_page(b" ".join(words)[: 4 * _SAMPLE_BYTES])


def _undecodable(file: InputFile, offset: int, encoding: str) -> FoliotabError:
    file.file.seek(0)
    sizes = [CHUNK] * (offset // CHUNK) + [offset % CHUNK]
    line = 1 + sum(file.file.read(size).count(b"\n") for size in sizes)
    cause = f"the byte 0x{file.file.read(1).hex().upper()} is not {encoding}"
    return FoliotabError(
        cause, "Mend it, or name the file's encoding with --encoding", f"{file.name}, line {line}"
    )
