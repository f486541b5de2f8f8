"""Numbers, colours and glyphs, as operators take them."""

from functools import cache, lru_cache

from foliotab.model.colors import Color
from foliotab.model.lengths import PT

FILLER = 0xFF  # This byte is escaped too, so that it is free to fill up records of one length.
_NAMED_ESCAPES = {"(": r"\(", ")": r"\)", "\\": "\\\\", "\r": r"\r", "\n": r"\n", chr(FILLER): r"\377"}
_BYTES = [_NAMED_ESCAPES.get(chr(byte), chr(byte)) for byte in range(256)]


@lru_cache(maxsize=4096)
def decimal(length: int, places: int = 3) -> str:
    """A length in points."""
    return f"{length / PT:.{places}f}".rstrip("0").rstrip(".")


@lru_cache(maxsize=1024)
def components(color: Color) -> str:
    return " ".join(f"{round(channel / 255, 3):g}" for channel in color)


def move(thousandths: int) -> str:
    """Code that moves the pen to the right."""
    return f" {-thousandths}" if thousandths else ""


@cache
def glyph_code(glyph: int) -> str:
    return _BYTES[glyph >> 8] + _BYTES[glyph & 255]


def kern_code(thousandths: int) -> str:
    """A move between two glyphs of a string."""
    return f"){-thousandths}(" if thousandths else ""
