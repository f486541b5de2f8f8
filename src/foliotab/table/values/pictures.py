"""A column of paths, shown as the pictures that they name."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from foliotab.model.content import Content
from foliotab.model.pictures import Image, RefusedImage


class PictureColumn:
    def __init__(self, folder: Path, may_leave_folder: bool, fills_column: bool) -> None:
        self._folder = folder
        self._root = None if may_leave_folder else os.path.realpath(folder)
        self._width = "100%" if fills_column else None

    def __call__(self, value: Any) -> Content:
        if isinstance(value, Image):
            return value
        if isinstance(value, bytes | bytearray | memoryview):
            return Image(bytes(value), width=self._width)
        if hasattr(value, "getbands"):  # An image of Pillow, which is slow to import.
            return Image(value, width=self._width)
        name = str(value).strip()
        if "://" in name:
            return RefusedImage(name, "it is a URL, and nothing is fetched", "Download it, and give its path")
        path = self._folder / name
        with suppress(OSError, ValueError):
            if self._root is None or Path(os.path.realpath(path)).is_relative_to(self._root):
                return Image(path, width=self._width, alt=path.stem)
        remedy = "Move it there, or give --outside-pictures if you trust the data"
        return RefusedImage(name, "it lies outside the input's folder", remedy)
