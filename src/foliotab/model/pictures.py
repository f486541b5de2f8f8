"""Pictures: as users give them, and what their files hold. Pixels are never kept in memory."""

import io
import os
import stat
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import KW_ONLY, dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import IO, Any

from foliotab.model import checks
from foliotab.model.content import Inline
from foliotab.model.lengths import PT, Length, resolve
from foliotab.options.declaration import Checked, option, option_class

PIXEL_LIMIT = 80_000_000
_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")  # Pillow would run Ghostscript for some others.
_ORIENTATION = 0x0112  # The tag in EXIF.


def _check_source(value: Any) -> str | bytes:
    if isinstance(value, str | os.PathLike):
        return checks.name_or_path(value)
    if hasattr(value, "getpixel"):  # An image of Pillow.
        stream = io.BytesIO()
        value.convert("RGBA" if value.has_transparency_data else "RGB").save(stream, "PNG")
        return stream.getvalue()
    data = value.getvalue() if isinstance(value, io.BytesIO) else value
    data = data.read() if hasattr(data, "read") else data
    if not isinstance(data, bytes | bytearray | memoryview):
        raise checks.expected("a path, bytes, a binary stream or an image of Pillow", value)
    return bytes(data)


def _check_side(value: Length) -> Length:
    if not resolve(value, 10 * PT, 100 * PT):
        raise checks.expected("a length above zero", value)
    return value


@option_class()
class Image(Checked, Inline):
    """A picture in a cell, a document or a running head. It keeps its proportions, and shrinks to fit."""

    source: str | os.PathLike[str] | bytes | IO[bytes] = option(
        check=_check_source, toml="path", key="image", repr=False
    )
    """A PNG, JPEG, GIF, BMP, TIFF or WebP picture: its path, its bytes, a stream or an image of Pillow."""

    _: KW_ONLY

    width: Length | None = option(default=None, check=_check_side)
    """Its width, or as in `100%` of the room that it has."""

    height: Length | None = option(default=None, check=_check_side)
    """Its height. With both, it is as large as fits the two."""

    alt: str = option(default="", check=checks.string)
    """What it shows, for those who cannot see it."""


@dataclass(frozen=True)
class RefusedImage(Inline):
    """One that data names, and that is not read."""

    source: str
    reason: str
    remedy: str


class PictureError(Exception):
    """Says why a picture cannot be used. It becomes a warning, and an empty box stands in."""


@dataclass(frozen=True)
class Picture:
    """Its size is that which it has once it is turned as EXIF says."""

    source: str | bytes
    format: str
    pixels: tuple[int, int]
    resolution: float | None  # In pixels to the inch.
    orientation: int

    def read_bytes(self) -> bytes:
        return self.source if isinstance(self.source, bytes) else Path(self.source).read_bytes()

    @contextmanager
    def opened(self) -> Iterator[Any]:
        with _opened(self.source) as image:
            yield image

    @cached_property
    def damage(self) -> str:
        """Empty if all its pixels can be decoded."""
        try:
            with self.opened() as image:
                image.draft(None, (1, 1))  # A JPEG is then decoded at an eighth of its size.
                image.load()
        except PictureError as error:
            return str(error)
        return ""


def picture_name(source: object) -> str:
    return "a picture" if isinstance(source, bytes) else f"the picture {source!r:.300}"


def find_picture(source: str | bytes) -> Picture:
    """Reads only the file's header."""
    if isinstance(source, bytes):
        return _described_bytes(source)
    if "://" in source:
        raise PictureError("it is a URL, and nothing is fetched")
    try:
        status = Path(source).stat()
    except (OSError, ValueError):
        raise PictureError("there is no such file") from None
    if not stat.S_ISREG(status.st_mode):
        raise PictureError("it is not a file")
    return _described_file(source, status.st_ino, status.st_size, status.st_mtime_ns)


@lru_cache(maxsize=256)  # Few, since each holds its bytes.
def _described_bytes(data: bytes) -> Picture:
    return _described(data)


@lru_cache(maxsize=8192)
def _described_file(path: str, *version: int) -> Picture:
    return _described(path)


def _described(source: str | bytes) -> Picture:
    with _opened(source) as image:
        # For a PNG, Pillow would decode all pixels in search of EXIF data after them.
        has_exif = "exif" in image.info
        orientation = image.getexif().get(_ORIENTATION) if has_exif else 1
        orientation = orientation if orientation in range(1, 9) else 1
        resolution = float(image.info.get("dpi", (0,))[0])
        return Picture(
            source,
            "JPEG" if image.format == "MPO" else image.format,
            image.size[::-1] if orientation > 4 else image.size,
            resolution if 10 <= resolution <= 10_000 else None,
            int(orientation),
        )


@contextmanager
def _opened(source: str | bytes) -> Iterator[Any]:
    from PIL import Image as Pillow
    from PIL import UnidentifiedImageError

    too_large = PictureError(f"it has more than {PIXEL_LIMIT:,} pixels")
    file = io.BytesIO(source) if isinstance(source, bytes) else source
    try:
        with warnings.catch_warnings(action="ignore"), Pillow.open(file, formats=_FORMATS) as image:
            if image.width * image.height > PIXEL_LIMIT:
                raise too_large
            yield image
    except PictureError:
        raise
    except Pillow.DecompressionBombError:
        raise too_large from None
    except UnidentifiedImageError:
        raise PictureError("it is damaged, or not a PNG, JPEG, GIF, BMP, TIFF or WebP file") from None
    except Exception as error:  # Pillow's decoders fail in many ways.
        raise PictureError(f"it cannot be read ({getattr(error, 'strerror', None) or error})") from None
