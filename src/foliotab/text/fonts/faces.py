"""The faces in a font file."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import uharfbuzz as hb

SUFFIXES = (".ttf", ".otf", ".ttc", ".otc")
_OUTLINE_TABLES = {"glyf", "CFF ", "CFF2"}
_PICTURE_TABLES = {"COLR", "CBDT", "sbix"}


class Face(NamedTuple):
    path: Path
    position: int  # Within a collection.
    family: str
    weight: int
    italic: bool
    width: int = 100
    is_variable: bool = False  # Its weight is a setting of the font's axis.
    variant: str = ""  # "math", perhaps with "italic" and "script".

    @property
    def bold(self) -> bool:
        return self.weight >= 600


def open_face(face: Face) -> Any:
    return hb.Face(hb.Blob.from_file_path(face.path), face.position)


def read_faces(path: Path) -> Iterator[Face]:
    """A font with an axis of weight gives a regular and a bold."""
    try:
        blob = hb.Blob.from_file_path(path)
    except (hb.HarfBuzzError, ValueError):
        return
    for position in range(min(hb.Face(blob).count, 1000)):
        face = hb.Face(blob, position)
        if not (face.glyph_count and _OUTLINE_TABLES.intersection(face.table_tags) and face.unicodes):
            continue
        style = hb.Font(face).get_style_value
        axis = next((axis for axis in face.axis_infos if axis.tag == "wght"), None)
        weights = [min(axis.max_value, max(axis.min_value, each)) for each in (400, 700)] if axis else []
        for weight in dict.fromkeys(weights or [style(hb.StyleTag.WEIGHT)]):
            yield Face(
                path,
                position,
                face.get_name(16) or face.get_name(1) or path.stem,
                round(weight),
                bool(style(hb.StyleTag.ITALIC) or style(hb.StyleTag.SLANT_ANGLE)),
                round(style(hb.StyleTag.WIDTH)),
                axis is not None,
            )


def face_names(face: Face) -> list[str]:
    """Its full name, then its PostScript name and its family with its style."""
    name = open_face(face).get_name
    styled = f"{face.family} {name(17) or name(2) or ''}".strip()
    return [each for each in (name(4), name(6), styled) if each]


def coverage(face: Face) -> list[int]:
    """The starts and stops of its ranges of characters. Colour glyphs are not drawn, so they do not count."""
    opened = open_face(face)
    points = set() if _PICTURE_TABLES.intersection(opened.table_tags) else set(opened.unicodes)
    return sorted(points.symmetric_difference(point + 1 for point in points))
