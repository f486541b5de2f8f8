"""Sets all of nycflights13's flights from Polars, DuckDB and Parquet, and compares each value in the PDF."""

import sys
from itertools import zip_longest

import duckdb
import inputs
import polars
import pypdfium2

import foliotab as ft


def printed_rows(path, header):
    for page in pypdfium2.PdfDocument(path):
        first, *lines = page.get_textpage().get_text_bounded().splitlines()
        if first.split() != header:
            sys.exit(f"A page of {path} starts with {first!r}")
        yield from (line.split() for line in lines)
        page.close()


def count_wrong_rows(data, frame, path):
    ft.Table(data, missing="NA").write(path, page=ft.Page("1500x2000pt", running_foot=""), strict=True)
    wanted = (["NA" if value is None else str(value) for value in row] for row in frame.iter_rows())
    return sum(found != row for found, row in zip_longest(printed_rows(path, frame.columns), wanted))


def main():
    inputs.FOLDER.mkdir(parents=True, exist_ok=True)
    hours_late = (polars.col("dep_delay") / 60).round(2).cast(polars.Decimal(10, 2))
    frame = polars.read_csv(inputs.flights(), null_values="NA").with_columns(hours_late)
    parquet = inputs.FOLDER / "flights-decimal.parquet"
    frame.write_parquet(parquet)
    sources = {"Polars": frame, "DuckDB": duckdb.read_parquet(str(parquet)), "Parquet": parquet}
    wrong_in_all = 0
    for name, data in sources.items():
        wrong = count_wrong_rows(data, frame, inputs.FOLDER / f"flights-{name}.pdf")
        print(f"{name}: {wrong} of {frame.height:,} rows differ", flush=True)
        wrong_in_all += wrong
    return bool(wrong_in_all)


if __name__ == "__main__":
    sys.exit(main())
