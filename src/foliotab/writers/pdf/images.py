"""Embeds pictures, each once. A JPEG goes in as it is."""

import hashlib
import io
import struct
from typing import Any

from foliotab.model.graphics import Figure
from foliotab.model.pictures import Picture
from foliotab.writers.pdf.objects import ObjectWriter

_COLOR_SPACES = {"L": "/DeviceGray", "RGB": "/DeviceRGB", "CMYK": "/DeviceCMYK"}
_REMEMBERED = 256
# By EXIF's orientation, the matrix that takes the stored picture's unit square to the one that is shown.
_UPRIGHT = {
    1: (1, 0, 0, 1, 0, 0),
    2: (-1, 0, 0, 1, 1, 0),
    3: (-1, 0, 0, -1, 1, 1),
    4: (1, 0, 0, -1, 0, 1),
    5: (0, -1, -1, 0, 1, 1),
    6: (0, -1, 1, 0, 0, 1),
    7: (0, 1, 1, 0, 0, 0),
    8: (0, 1, -1, 0, 1, 0),
}


class Images:
    def __init__(self, objects: ObjectWriter, allows_cmyk: bool = True) -> None:
        self._objects = objects
        self._allows_cmyk = allows_cmyk
        self._by_digest: dict[bytes, int] = {}
        self._latest: dict[Picture, int] = {}  # So that a logo on every page is read once.

    def number_of(self, picture: Picture) -> int:
        if picture not in self._latest:
            if len(self._latest) > _REMEMBERED:
                self._latest.clear()
            data = picture.read_bytes()
            digest = hashlib.sha256(data).digest()
            if digest not in self._by_digest:
                self._by_digest[digest] = self._embed(picture, data)
            self._latest[picture] = self._by_digest[digest]
        return self._latest[picture]

    def _embed(self, picture: Picture, data: bytes) -> int:
        with picture.opened() as image:
            if picture.format == "JPEG" and (self._allows_cmyk or image.mode != "CMYK"):
                # Adobe's programs store the inks inverted.
                is_inverted = image.mode == "CMYK" and "adobe" in image.info
                more = "/Decode[1 0 1 0 1 0 1 0]" if is_inverted else ""
                return self._objects.add_stream(data, f"{_entries(image)}/Filter/DCTDecode{more}")
            colors, opacity = split_channels(image)
        return self._add_pixels(colors, f"/SMask {self._add_pixels(opacity)} 0 R" if opacity else "")

    def _add_pixels(self, image: Any, more: str = "") -> int:
        """PDF can take the compressed rows of a PNG, which are much smaller than deflated pixels."""
        layout = f"/Predictor 15/Colors {len(image.mode)}/Columns {image.width}"
        entries = f"{_entries(image)}/Filter/FlateDecode/DecodeParms<<{layout}>>{more}"
        return self._objects.add_stream(_compressed_rows(image), entries)


def split_channels(image: Any) -> tuple[Any, Any]:
    """Its colours as grey or RGB, and its opacity or None, in 8 bits each."""
    if image.mode.startswith("I"):  # A plain conversion would cut 16 bits off at 255.
        image = image.convert("I").point(lambda value: value / 257).convert("L")
    mode = "L" if image.mode in ("1", "L", "LA") else "RGB"
    if not image.has_transparency_data:
        return image.convert(mode), None
    image = image.convert("RGBA")
    opacity = image.getchannel("A")
    return image.convert(mode), None if opacity.getextrema()[0] == 255 else opacity


def placement(figure: Figure, x: int, y: int) -> tuple[int, ...]:
    """The matrix that puts the picture's unit square in its place. All six entries are lengths."""
    a, b, c, d, e, f = _UPRIGHT[figure.picture.orientation]
    width, height = figure.width, figure.height
    left, bottom = x + figure.x, y - figure.y - height
    return a * width, b * height, c * width, d * height, left + e * width, bottom + f * height


def _entries(image: Any) -> str:
    size = f"/Width {image.width}/Height {image.height}/BitsPerComponent 8"
    return f"/Type/XObject/Subtype/Image{size}/ColorSpace{_COLOR_SPACES[image.mode]}"


def _compressed_rows(image: Any) -> bytes:
    png, pieces = io.BytesIO(), []
    image.info.clear()
    image.save(png, "PNG", compress_level=4)
    png.seek(8)
    while header := png.read(8):
        length, kind = struct.unpack(">I4s", header)
        data = png.read(length + 4)[:length]
        if kind == b"IDAT":
            pieces.append(data)
    return b"".join(pieces)
