"""Sets the ledger from one kind of source. Without an OUTPUT, prints the seconds that the source alone takes.

source_openers.py SOURCE FILE [OUTPUT]
"""

import json
import pickle
import sys
import time
from collections import deque
from collections.abc import Iterator
from pathlib import Path

# foliotab needs NumPy whatever the source, so its import must not count as pandas' own time.
import numpy  # noqa: F401

import foliotab as ft


def open_cursor(path):
    import sqlite3

    return sqlite3.connect(path).execute("select * from ledger")


def open_pandas(path):
    import pandas

    return pandas.read_parquet(path)


def open_polars(path):
    import polars

    return polars.read_parquet(path)


def open_generator(path):
    yield ["account", "date", "voucher", "payee", "amount", "tax"]
    yield from pickle.loads(path.read_bytes())


def parse_json(path):
    return json.loads(path.read_bytes())


def parse_json_lines(path):
    with path.open(encoding="utf-8") as file:
        yield from map(json.loads, file)


# foliotab gets the path of any other source.
OBJECTS = {"sqlite": open_cursor, "pandas": open_pandas, "polars": open_polars, "generator": open_generator}
PARSERS = {"json": parse_json, "jsonl": parse_json_lines}


def seconds_alone(source, path):
    """A DataFrame has yielded its rows once it is loaded."""
    start = time.perf_counter()
    data = (OBJECTS | PARSERS)[source](path)
    if isinstance(data, Iterator):
        deque(data, maxlen=0)
    return time.perf_counter() - start


def main(source, file, output=None):
    if output is None:
        print(seconds_alone(source, Path(file)))
    else:
        data = OBJECTS[source](Path(file)) if source in OBJECTS else file
        ft.Table(data, font_size=8).write(output, page=ft.Page("a4", margin=36))


if __name__ == "__main__":
    main(*sys.argv[1:])
