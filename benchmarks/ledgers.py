"""One seeded ledger of six columns, in each kind of file that the benchmarks read."""

import csv
import datetime
import json
import pickle
import random
import sqlite3
from contextlib import closing

import inputs

LABELS = ["account", "date", "voucher", "payee", "amount", "tax"]
LETTERS = "eeeaaiioonnrrsttlldcumhgpbfwykv"
ACCENTED_LETTERS = "eeéaaáiioonnrrsštlłdcčuümhgpbkv"
LATEX_SHARE = 5  # The LaTeX files hold a fifth of the rows.


def voucher(index):
    return f"V{index:07d}"


def ledger(count, letters=LETTERS):
    chance = random.Random(0)
    words = ["".join(chance.choices(letters, k=chance.randint(3, 9))).capitalize() for _ in range(20_000)]
    for n in range(count):
        day = datetime.date(2026, 1, 1) + datetime.timedelta(chance.randrange(365))
        payee = " ".join(chance.choices(words, k=chance.randint(1, 3)))
        amount, tax = chance.randint(-500_000, 900_000) / 100, chance.randint(0, 90_000) / 100
        yield [4000 + n // 250, day, voucher(n), payee, amount, tax]


def as_text(row):
    return [f"{value:.2f}" if isinstance(value, float) else str(value) for value in row]


def records(count):
    return (dict(zip(LABELS, row, strict=True)) for row in ledger(count))


def write_csv(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([LABELS, *rows])


def write_xlsx(path, count):
    import xlsxwriter

    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        day = book.add_format({"num_format": "dd mmm yyyy"})
        money = book.add_format({"num_format": "#,##0.00;[Red]-#,##0.00"})
        sheet.write_row(0, 0, LABELS, book.add_format({"bold": True}))
        for number, row in enumerate(ledger(count), 1):
            for place, look in enumerate((None, day, None, None, money, money)):
                sheet.write(number, place, row[place], look)


def write_parquet(path, count):
    import pyarrow.parquet

    pyarrow.parquet.write_table(pyarrow.Table.from_pylist(list(records(count))), path)


def write_sqlite(path, count):
    with closing(sqlite3.connect(path)) as database, database:
        database.execute(f"create table ledger ({', '.join(LABELS)})")
        rows = ([account, str(day), *rest] for account, day, *rest in ledger(count))
        database.executemany("insert into ledger values (?, ?, ?, ?, ?, ?)", rows)


def write_json_lines(path, count):
    path.write_text("".join(json.dumps(record, default=str) + "\n" for record in records(count)))


def write_tex(path, count, line):
    path.write_text(
        r"\documentclass{article}\usepackage[a4paper,margin=36pt]{geometry}\usepackage[T1]{fontenc}"
        r"\usepackage{lmodern,longtable}\begin{document}\begin{longtable}{lllp{5cm}rr}"
        + "&".join(LABELS)
        + "\\\\\\hline\\endhead\n"
        + "".join(line.format(*as_text(row)) + "\n" for row in ledger(count // LATEX_SHARE))
        + r"\end{longtable}\end{document}"
    )


WRITERS = {
    "rows.csv": lambda path, count: write_csv(path, map(as_text, ledger(count))),
    "accents.csv": lambda path, count: write_csv(path, map(as_text, ledger(count, ACCENTED_LETTERS))),
    # It has 12.5 where rows.csv has 12.50, as the typed sources print it.
    "typed.csv": lambda path, count: write_csv(path, ledger(count)),
    "rows.xlsx": write_xlsx,
    "rows.parquet": write_parquet,
    "rows.sqlite": write_sqlite,
    "rows.json": lambda path, count: path.write_text(json.dumps(list(records(count)), default=str)),
    "rows.jsonl": write_json_lines,
    "rows.pickle": lambda path, count: path.write_bytes(pickle.dumps(list(ledger(count)))),
    "plain.tex": lambda path, count: write_tex(path, count, r"{} & {} & {} & {} & {} & {} \\"),
    "markup.tex": lambda path, count: write_tex(
        path, count, r"\textbf{{{}}} & {} & \texttt{{{}}} & \emph{{{}}} & ${}$ & {}\,\% \\ \hline"
    ),
}


def saved(name, count):
    """The path of one of WRITERS' files, which is written once."""
    path = inputs.FOLDER / f"ledger-{count}" / name
    if not path.exists():
        path.parent.mkdir(exist_ok=True)
        part = path.with_name(f"{name}.part")
        part.unlink(missing_ok=True)
        WRITERS[name](part, count)
        part.rename(path)
    return path
