"""Writes \\includegraphics. A picture that LaTeX could not read where it is gets a copy beside the output."""

import hashlib
import io
import os
import re
from pathlib import Path

from foliotab.model.pictures import Picture, PictureError
from foliotab.writers.output import open_output
from foliotab.writers.pdf.images import split_channels

_SAFE_PATH = re.compile(r"(?:[\w./:+-]| (?! ))+\.(?:png|jpe?g)", re.IGNORECASE)
_SUFFIXES = {"PNG": "png", "JPEG": "jpg"}
# By EXIF's orientation, which LaTeX ignores: the angle, and whether the result is then mirrored.
_TURNS = {2: (0, True), 3: (180, False), 4: (180, True), 5: (-90, True), 6: (-90, False)}
_TURNS |= {7: (90, True), 8: (90, False)}


def include_graphics(picture: Picture, width: str, output: Path | None) -> str:
    angle, is_mirrored = _TURNS.get(picture.orientation, (0, False))
    turn = f"origin=c,angle={angle}," if angle else ""
    source = rf"\includegraphics[{turn}width={width}]{{{_path_for_latex(picture, output)}}}"
    return rf"\reflectbox{{{source}}}" if is_mirrored else source


def _path_for_latex(picture: Picture, output: Path | None) -> str:
    if isinstance(picture.source, str) and picture.format in _SUFFIXES:
        path = Path(os.path.relpath(picture.source, output.parent) if output else picture.source)
        has_own_suffix = path.suffix.lower().replace("jpeg", "jpg") == f".{_SUFFIXES[picture.format]}"
        if has_own_suffix and _SAFE_PATH.fullmatch(path.as_posix()):
            return path.as_posix()
    if output is None:
        raise PictureError("LaTeX needs a copy of it, which cannot go to a stream")
    data = picture.read_bytes() if picture.format in _SUFFIXES else _as_png(picture)
    name = f"foliotab-{hashlib.sha256(data).hexdigest()[:16]}.{_SUFFIXES.get(picture.format, 'png')}"
    with open_output(output.with_name(name)) as write:
        write(data)
    return name


def _as_png(picture: Picture) -> bytes:
    with picture.opened() as image:
        colors, opacity = split_channels(image)
    if opacity:
        colors.putalpha(opacity)
    colors.save(png := io.BytesIO(), "PNG")
    return png.getvalue()
