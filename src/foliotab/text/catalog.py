"""Finds font files by family name or by path."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import uharfbuzz as hb

from foliotab.errors import FoliotabError, unknown

_SUFFIXES = (".ttf", ".otf", ".ttc", ".otc")
_OUTLINE_TABLES = {"glyf", "CFF ", "CFF2"}
_PACKAGED = {
    "sans": ("font_source_sans_pro", "SourceSansPro"),
    "serif": ("font_source_serif_pro", "SourceSerifPro"),
}


class Face(NamedTuple):
    """One font in a file."""

    path: Path
    position: int  # Within a collection.
    family: str
    weight: int
    italic: bool
    width: int = 100
    variant: str = ""  # "math", perhaps with "italic" and "script".

    @property
    def bold(self) -> bool:
        return self.weight >= 600


def open_face(face: Face) -> Any:
    return hb.Face(hb.Blob.from_file_path(face.path), face.position)


def is_font_path(name: str) -> bool:
    return name.lower().endswith(_SUFFIXES) or "/" in name or os.sep in name


def find_family(name: str) -> Sequence[Face]:
    """The faces of a family. The first is the one for plain text."""
    for alias, (_, stem) in _PACKAGED.items():
        if _key(name) in (alias, _key(stem)):
            return _packaged(alias)
    if is_font_path(name):
        return _around_file(Path(name))
    faces = [face for face in installed_faces() if _key(face.family) == _key(name)]
    if not faces:
        error = unknown("font", name, [*_PACKAGED, *sorted({face.family for face in installed_faces()})])
        raise FoliotabError(error.cause, f"{error.remedy}, or give the path of a font file")
    return sorted(faces, key=lambda face: _distance(face, 400, False))


def pick(family: Sequence[Face], bold: bool, italic: bool) -> Face:
    regular = family[0]
    if not bold and not italic:
        return regular
    weight = max(700, regular.weight) if bold else regular.weight
    return min(family, key=lambda face: _distance(face, weight, italic or regular.italic, regular.width))


def packaged_fallbacks(bold: bool, italic: bool) -> list[Face]:
    """The italics cover fewer scripts, so upright faces follow them."""
    faces = [pick(_packaged(alias), bold, slanted) for slanted in (italic, False) for alias in _PACKAGED]
    return [*faces, math_fallback()]


@cache
def math_fallback() -> Face:
    return Face(_package_folder("ziamath") / "fonts/STIXTwoMath-Regular.ttf", 0, "STIX Two Math", 400, False)


@cache
def installed_faces() -> tuple[Face, ...]:
    paths = (
        Path(root, name) for folder in _font_folders() for root, _, names in os.walk(folder) for name in names
    )
    return tuple(_faces_in(paths))


def _font_folders() -> list[Path]:
    if sys.platform == "win32":
        folders = [r"$WINDIR\Fonts", r"$LOCALAPPDATA\Microsoft\Windows\Fonts"]
    elif sys.platform == "darwin":
        folders = ["~/Library/Fonts", "/Library/Fonts", "/System/Library/Fonts"]
    else:
        data = [os.environ.get("XDG_DATA_HOME") or "~/.local/share"]
        data += (os.environ.get("XDG_DATA_DIRS") or "/usr/local/share:/usr/share").split(":")
        folders = ["~/.fonts", *(f"{folder}/fonts" for folder in data), "/usr/share/texmf/fonts/opentype"]
    return [Path(os.path.expandvars(os.path.expanduser(folder))) for folder in folders]  # noqa: PTH111


@cache
def _packaged(alias: str) -> tuple[Face, ...]:
    package, stem = _PACKAGED[alias]
    folder = _package_folder(package) / "files"
    cuts = (("Regular", 400, False), ("It", 400, True), ("Semibold", 600, False), ("SemiboldIt", 600, True))
    return tuple(Face(folder / f"{stem}-{cut}.ttf", 0, stem, weight, italic) for cut, weight, italic in cuts)


def _package_folder(package: str) -> Path:
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise FoliotabError("a default font is missing", f"Run: pip install {package.replace('_', '-')}")
    return Path(spec.origin).parent


def _around_file(path: Path) -> list[Face]:
    """The font in the file, then the rest of its family from the same folder."""
    if not os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on some bad names)
        raise FoliotabError("there is no such font file", "Check the path, or give a font's name", str(path))
    given = next(_read_faces(path), None)
    if given is None:
        raise FoliotabError(
            "this is not a usable font", "Give an undamaged TrueType or OpenType file", str(path)
        )
    return [given, *(face for face in _faces_in(path.parent.glob("*")) if face.family == given.family)]


def _faces_in(paths: Iterable[Path]) -> Iterator[Face]:
    for path in sorted(paths):
        if path.suffix.lower() in _SUFFIXES:
            yield from _read_faces(path)


def _read_faces(path: Path) -> Iterator[Face]:
    try:
        blob = hb.Blob.from_file_path(path)
    except (hb.HarfBuzzError, ValueError):
        return
    for position in range(hb.Face(blob).count):
        face = hb.Face(blob, position)
        if face.glyph_count and _OUTLINE_TABLES.intersection(face.table_tags):
            style = hb.Font(face).get_style_value
            yield Face(
                path,
                position,
                face.get_name(16) or face.get_name(1) or path.stem,
                round(style(hb.StyleTag.WEIGHT)),
                bool(style(hb.StyleTag.ITALIC) or style(hb.StyleTag.SLANT_ANGLE)),
                round(style(hb.StyleTag.WIDTH)),
            )


def _distance(face: Face, weight: int, italic: bool, width: int = 100) -> tuple[int, bool, int]:
    return abs(face.width - width), face.italic != italic, abs(face.weight - weight)


def _key(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))
