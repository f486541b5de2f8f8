"""The fonts on this machine and what they cover. Reading them all is slow, so the result is cached."""

import json
import os
import sys
import tempfile
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from foliotab.text.fonts.faces import SUFFIXES, Face, coverage, read_faces

_CACHE_NAME = "foliotab/fonts-1.json"


def installed_faces() -> list[Face]:
    return list(_index())


def faces_covering(text: str) -> list[Face]:
    points = list(map(ord, text))
    return [
        face for face, edges in _index().items() if all(bisect_right(edges, point) % 2 for point in points)
    ]


@cache
def _index() -> dict[Face, list[int]]:
    """Each face with the starts and stops of the ranges that it covers."""
    known = _load()
    entries: dict[str, Any] = {}
    for path in sorted(_font_files()):
        with suppress(OSError):
            status = path.stat()
            key = f"{status.st_size} {status.st_mtime_ns} {path}"
            entries[key] = known.get(key)
            if entries[key] is None:
                entries[key] = [[list(face[1:]), coverage(face)] for face in read_faces(path)]
    if entries != known:
        _store(entries)
    return {
        Face(Path(key.split(" ", 2)[2]), *fields): edges
        for key, faces in entries.items()
        for fields, edges in faces
    }


def _font_files() -> Iterator[Path]:
    for folder in _font_folders():
        for root, _, names in os.walk(folder):
            yield from (Path(root, name) for name in names if name.lower().endswith(SUFFIXES))


def _font_folders() -> list[str]:
    if sys.platform == "win32":
        folders = [r"$WINDIR\Fonts", r"$LOCALAPPDATA\Microsoft\Windows\Fonts"]
    elif sys.platform == "darwin":
        folders = ["~/Library/Fonts", "/Library/Fonts", "/System/Library/Fonts"]
    else:
        data = [os.environ.get("XDG_DATA_HOME") or "~/.local/share"]
        data += (os.environ.get("XDG_DATA_DIRS") or "/usr/local/share:/usr/share").split(":")
        folders = [
            "~/.fonts",
            *(f"{folder}{below}" for folder in data for below in ("/fonts", "/texmf/fonts/opentype")),
        ]
    return list(map(expanded, folders))


def expanded(path: str) -> str:
    return os.path.expandvars(os.path.expanduser(path))  # noqa: PTH111 (Path.expanduser raises without a home)


def _cache_file() -> Path:
    usual = {"win32": "$LOCALAPPDATA", "darwin": "~/Library/Caches"}.get(sys.platform, "~/.cache")
    return Path(os.environ.get("XDG_CACHE_HOME") or expanded(usual), _CACHE_NAME)


def _load() -> dict[str, Any]:
    try:
        known = json.loads(_cache_file().read_bytes())
        if all(len(fields) == len(Face._fields) - 1 for faces in known.values() for fields, _ in faces):
            return dict(known)
    except (OSError, ValueError, TypeError, AttributeError):
        pass
    return {}


def _store(entries: dict[str, Any]) -> None:
    """Without a cache the next start is only slower."""
    path = _cache_file()
    if not path.is_absolute():
        return
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
            Path(scratch, path.name).write_text(json.dumps(entries, separators=(",", ":")))
            Path(scratch, path.name).replace(path)
