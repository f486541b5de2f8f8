"""Finds font files by family name or by path."""

import os
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from foliotab.errors import FoliotabError, unknown
from foliotab.model.patterns import lazy_pattern
from foliotab.text.fonts.faces import SUFFIXES, Face, face_names, read_faces
from foliotab.text.fonts.installed import faces_covering, installed_faces

_CJK_REGIONS = {"ja": "JP", "ko": "KR", "zh": "SC"}
_KANA, _HANGUL = lazy_pattern("[\u3040-\u30ff]"), lazy_pattern("[\uac00-\ud7a3]")
_SPECIAL_PURPOSE = {
    "Mono",
    "UI",
    "Display",
    "Nastaliq",
    "Kufi",
    "Rashi",
    "Looped",
    "Math",
    "Unifont",
    "LastResort",
    ".LastResort",
}
_PACKAGED = {
    "sans": ("font_source_sans_pro", "SourceSansPro"),
    "serif": ("font_source_serif_pro", "SourceSerifPro"),
    "mono": ("fontpkg_source_code_pro", "SourceCodePro"),
}


def is_font_path(name: str) -> bool:
    return _split_face(name)[0].lower().endswith(SUFFIXES) or "/" in name or os.sep in name


def find_family(name: str) -> Sequence[Face]:
    """The faces of a family. The first is the one for plain text."""
    for alias, (_, stem) in _PACKAGED.items():
        if _key(name) in (alias, _key(stem)):
            return _packaged(alias)
    if is_font_path(name):
        path, face_name = _split_face(name)
        return _around_file(Path(path), face_name)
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
    return [
        pick(_packaged(alias), bold, slanted) for slanted in (italic, False) for alias in ("sans", "serif")
    ]


def installed_fallback(text: str, bold: bool, italic: bool, serif: bool, language: str) -> Face | None:
    """The installed face that has the text and goes best with the main font."""
    region = _CJK_REGIONS.get(language) or (
        "JP" if _KANA.search(text) else "KR" if _HANGUL.search(text) else "SC"
    )

    def rank(face: Face) -> tuple[object, ...]:
        words = face.family.split()
        is_special = bool(_SPECIAL_PURPOSE.intersection(words))
        is_foreign = bool({"JP", "KR", "SC", "TC", "HK"}.intersection(words) - {region})
        is_serif = "Serif" in words or "Naskh" in words
        return (
            is_special,
            words[:1] != ["Noto"],
            is_foreign,
            is_serif != serif,
            len(face.family),
            face.family,
            _distance(face, 700 if bold else 400, italic),
        )

    return min(faces_covering(text), key=rank, default=None)


@cache
def math_fallback() -> Face:
    return Face(_package_folder("ziamath") / "fonts/STIXTwoMath-Regular.ttf", 0, "STIX Two Math", 400, False)


@cache
def _packaged(alias: str) -> tuple[Face, ...]:
    package, stem = _PACKAGED[alias]
    folder = _package_folder(package) / "files"
    if alias == "mono":  # Its weight is an axis.
        files = ((f"{stem}[wght].ttf", False), (f"{stem}-Italic[wght].ttf", True))
        return tuple(
            Face(folder / name, 0, stem, weight, italic, is_variable=True)
            for weight in (400, 600)
            for name, italic in files
        )
    cuts = (("Regular", 400, False), ("It", 400, True), ("Semibold", 600, False), ("SemiboldIt", 600, True))
    return tuple(Face(folder / f"{stem}-{cut}.ttf", 0, stem, weight, italic) for cut, weight, italic in cuts)


def _package_folder(package: str) -> Path:
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise FoliotabError("a default font is missing", f"Run: pip install {package.replace('_', '-')}")
    return Path(spec.origin).parent


def _split_face(name: str) -> tuple[str, str | None]:
    """Divides `fonts.ttc#2` into a path and a face. A # may also be part of a file's own name."""
    path, _, face_name = name.rpartition("#")
    if path.lower().endswith(SUFFIXES) and not os.path.isfile(name):  # noqa: PTH113 (as below)
        return path, face_name.strip()
    return name, None


def _around_file(path: Path, face_name: str | None) -> list[Face]:
    """The named or first face in the file, then the rest of its family from the same folder."""
    if not os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on some bad names)
        raise FoliotabError("there is no such font file", "Check the path, or give a font's name", str(path))
    faces = list(read_faces(path))
    if not faces:
        raise FoliotabError(
            "this is not a usable font", "Give an undamaged TrueType or OpenType file", str(path)
        )
    given = faces[0] if face_name is None else _named_face(faces, face_name)
    files = sorted(each for each in path.parent.glob("*") if each.suffix.lower() in SUFFIXES)
    return [
        given,
        *(
            face
            for file in dict.fromkeys([path, *files])
            for face in read_faces(file)
            if face.family == given.family
        ),
    ]


def _named_face(faces: Sequence[Face], name: str) -> Face:
    """By its number from 1, by one of its own names, or as the regular face of a family."""
    for face in faces:
        if name == str(face.position + 1):
            return face
    if key := _key(name):
        family = [face for face in faces if _key(face.family) == key]
        if family:
            return min(family, key=lambda face: _distance(face, 400, False))
        for face in faces:
            if key in map(_key, face_names(face)):
                return face
    listed = ", ".join(dict.fromkeys(f"#{face.position + 1} {face_names(face)[0]}" for face in faces))
    cause = f"the file has no face {name!r:.200}"
    raise FoliotabError(cause, f"Give the number or the name of one of these: {listed}", str(faces[0].path))


def _distance(face: Face, weight: int, italic: bool, width: int = 100) -> tuple[int, bool, int]:
    return abs(face.width - width), face.italic != italic, abs(face.weight - weight)


def _key(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))
