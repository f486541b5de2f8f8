"""Gives a table its rows as often as it is written, even if its data can be read only once."""

import threading
from collections.abc import Iterator
from copy import copy
from itertools import chain, islice
from typing import Any

from foliotab.api.preview import PREVIEW_ROWS
from foliotab.api.sheets import read_sheets
from foliotab.errors import FoliotabError
from foliotab.readers.dispatch import is_one_shot, is_plain_iterable, read_tables
from foliotab.readers.source import Source
from foliotab.table.options import TableOptions
from foliotab.table.planning import hints_of, read_rows


class Feed:
    def __init__(self, options: TableOptions) -> None:
        self._options = options
        self._data: Any = options.data
        self._kept: list[Source] | None = None
        self._lock = threading.Lock()

    def __getstate__(self) -> dict[str, Any]:
        return {"_options": self._options, "_data": self._data}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _kept=None, _lock=threading.Lock())

    def sources(self) -> list[Source]:
        """One, or one for each sheet that is asked for."""
        if not is_one_shot(self._data):
            return self._read()
        with self._lock:
            self._kept = self._kept or self._read()
            return self._kept

    def source(self) -> Source:
        first, *others = self.sources()
        if others:
            raise FoliotabError(
                "several sheets make several tables, and here there can be only one",
                "Name one sheet",
                "sheet",
            )
        return first

    def _read(self) -> list[Source]:
        data, hints, wanted = self._data, hints_of(self._options), self._options.sheet
        is_all = isinstance(wanted, str) and wanted.strip().casefold() == "all"
        if isinstance(data, Source) or not (is_all or isinstance(wanted, tuple)):
            return read_tables(data, hints)
        return read_sheets(data, hints, None if is_all or not isinstance(wanted, tuple) else wanted)

    def opening(self) -> Source:
        """The source, or at least its first rows. Dicts would be read to the end, in search of keys."""
        with self._lock:
            if self._kept is None and is_plain_iterable(self._data):
                rows = iter(self._data)
                first = [
                    copy(row) if isinstance(row, dict | list) else row
                    for row in islice(rows, PREVIEW_ROWS + 1)
                ]
                if isinstance(self._data, Iterator):
                    self._data = chain(first, rows)
                return read_rows(self._options, first)
        return self.sources()[0]
