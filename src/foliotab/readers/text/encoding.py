"""Finds a text file's encoding from the whole of it, so that a late odd byte is never misread."""

import codecs
import re
import unicodedata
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
_LATIN = ("cp1252", "mac_roman", "cp1250", "cp850")  # Most likely first.
_OTHERS = [
    "cp1251",
    "cp1253",
    "cp1255",
    "cp1256",
    "cp874",
    "koi8_r",
    "cp866",
    "cp932",
    "gb18030",
    "cp949",
    "big5",
]
_SAMPLE_BYTES = 50_000
_HIGH_WORD = re.compile(rb"[^\0-\x20,;]{0,30}[\x80-\xff][^\0-\x20,;]{0,200}")
_ORDINARY_SIGNS = "€£¥°§µ©®™±×·«»‘’“”„–—…•½¼¾²³º¿¡\u00a0"


def open_text(file: InputFile, wanted: str | None, assumptions: list[Assumption]) -> IO[str]:
    encoding = file.encoding or wanted or _declared(file.opening(4096))
    with reading(file.name):
        bad = _first_bad_byte(file, encoding or "utf-8")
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
    sample = b" ".join(words)
    oddness = {encoding: _oddness(sample.decode(encoding, "replace")) for encoding in _LATIN}
    best = min(oddness, key=oddness.__getitem__)
    if oddness[best] < 0.3:
        return best
    from charset_normalizer import from_bytes

    found = from_bytes(b" ".join([sample] * (1 + 2000 // len(sample))), cp_isolation=_OTHERS).best()
    return found.encoding if found else best


def _oddness(text: str) -> float:
    """The share of the characters past ASCII that would be out of place in a language with Latin letters."""
    odd, total = 0.0, 0
    for index, char in enumerate(text):
        if char.isascii():
            continue
        before, after = text[max(0, index - 2) : index].rjust(2), text[index + 1 : index + 2]
        total += 1
        if unicodedata.category(char) in ("Ll", "Lu") and char not in "ƒﬁﬂµ":
            odd += not (before[0].isascii() or before[1].isascii()) or (
                char.isupper() and before[1].islower()
            )
            odd += char.islower() and char != "ß" and before.isupper() and after.isupper()
            odd += (char in "ðþÐÞÿŸ" or (char in "ŽžŠš" and bool(re.search("[a-z]", before)))) / 4
        else:
            within_word = before[1].isalpha() and after.isalpha()
            odd += char not in _ORDINARY_SIGNS or (within_word and char not in "’–—\u00a0")
    return odd / max(1, total)


def _undecodable(file: InputFile, offset: int, encoding: str) -> FoliotabError:
    file.file.seek(0)
    sizes = [CHUNK] * (offset // CHUNK) + [offset % CHUNK]
    line = 1 + sum(file.file.read(size).count(b"\n") for size in sizes)
    cause = f"the byte 0x{file.file.read(1).hex().upper()} is not {encoding}"
    return FoliotabError(
        cause, "Mend it, or name the file's encoding with --encoding", f"{file.name}, line {line}"
    )
