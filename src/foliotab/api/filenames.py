"""Makes file names of values: safe on Linux, macOS and Windows, and readable in any script."""

import re
import unicodedata
from collections.abc import Iterable

_LONGEST_NAME = 100  # In bytes of UTF-8.
_SAFE_PUNCTUATION = "_.,&+@()-"
# They choose the shapes of letters in Persian, Mongolian and the Indic scripts, and belong to the spelling.
_JOINERS = "\u200c\u200d\u180e"
# Joiners and variation selectors, which some file systems skip when they compare names.
_INVISIBLE = re.compile("[\u034f\u17b4\u17b5\u180b-\u180f\u200c\u200d\ufe00-\ufe0f\U000e0100-\U000e01ef]")
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|(com|lpt)[\d¹²³])(\..*)?", re.IGNORECASE)


def distinct_names(values: Iterable[str]) -> dict[str, str]:
    """A name for each value. No file system takes two of them for the same."""
    names: dict[str, str] = {}
    last_numbers: dict[str, int] = {}
    for value in values:
        name = stem = _safe_name(value)
        while _folded(name) in last_numbers:
            last_numbers[_folded(stem)] += 1
            name = f"{stem}-{last_numbers[_folded(stem)]}"
        last_numbers[_folded(name)] = 1
        names[value] = name
    return names


def _safe_name(value: str) -> str:
    kept = []
    is_in_word = False
    for char in unicodedata.normalize("NFC", value):
        # A mark without a letter would be invisible, or would sit on a dot or an underscore.
        is_in_word = char.isalnum() or (is_in_word and _is_mark(char))
        kept.append(char if is_in_word or char in _SAFE_PUNCTUATION else " ")
    name = _shortened("_".join("".join(kept).split()).lstrip("._-")).rstrip("._-") or "blank"
    return f"_{name}" if _WINDOWS_DEVICE.fullmatch(name) else name


def _shortened(name: str) -> str:
    """A letter whose marks do not fit is left out with them, unless it is the first."""
    fitting = len(name.encode()[:_LONGEST_NAME].decode(errors="ignore"))
    end = fitting
    while 0 < end < len(name) and _is_mark(name[end]):
        end -= 1
    return name[: end or fitting]


def _is_mark(char: str) -> bool:
    return unicodedata.category(char).startswith("M") or char in _JOINERS


def _folded(name: str) -> str:
    """The name without the differences that a file system may ignore."""
    decomposed = unicodedata.normalize("NFD", _INVISIBLE.sub("", name))
    return unicodedata.normalize("NFD", decomposed.casefold())
