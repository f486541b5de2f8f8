"""Checks the number formats against public test tables: python trials/number_formats.py FOLDER [-v].

FOLDER holds `ssf/` (the folder `test` of SheetJS/ssf), `numfmt/` (`test/tables` of borgar/numfmt) and
`ExcelNumberFormat/` (the tests of andersnm/ExcelNumberFormat). With -v, each difference is listed.
"""

import gzip
import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from foliotab.errors import FoliotabError
from foliotab.model.excel_formats import compile_format
from foliotab.readers.sheets.builtin_formats import AMERICAN

Case = tuple[object, str | int, str | None]  # A value, a code or built-in id, and the text if one is given.


def grid(text: str) -> Iterator[Case]:
    (_, *codes), *rows = (line.split("\t") for line in text.splitlines() if line)
    for value, *texts in rows:
        pairs = zip(codes, texts, strict=False)
        yield from ((float(value), code, shown) for code, shown in pairs if not shown.startswith("|"))


def tables(folder: Path) -> Iterator[tuple[str, list[Case]]]:
    def load(name: str) -> list:
        return json.loads((folder / "ssf" / f"{name}.json").read_text("utf-8"))

    for name in ("fraction", "general"):
        yield f"ssf {name}", [tuple(case) for case in load(name) if len(case) == 3]
    implied = []
    for value, *rest in load("implied"):
        implied += [(value, *pair) for pair in (rest[0] if len(rest) == 1 else [rest]) if len(pair) == 2]
    yield "ssf implied", implied
    oddities = [
        (case[0], code, case[1]) for code, *cases in load("oddities") for case in cases if len(case) == 2
    ]
    yield "ssf oddities", oddities
    for name in ("comma", "exp"):
        yield f"ssf {name}", list(grid((folder / "ssf" / f"{name}.tsv").read_text("utf-8")))
    codes = (folder / "ssf/valid.tsv").read_text("utf-8").splitlines()
    yield "ssf valid", [(1234.5, code, None) for code in codes if code]
    for name in ("dates", "times"):
        text = gzip.decompress((folder / "numfmt" / f"ssf-{name}.tsv.gz").read_bytes()).decode()
        yield f"numfmt {name}", list(grid(text))
    source = (folder / "ExcelNumberFormat/Class1.cs").read_text("utf-8")
    calls = re.findall(r'(?m)^\s*Test\(((?:-?[\d.]+|"\w*"),\s*".*")\);', source)
    yield "ExcelNumberFormat", [tuple(json.loads(f"[{call}]")) for call in calls]


def shown(value: object, code: str | int) -> str | FoliotabError:
    try:
        return compile_format(AMERICAN[code] if isinstance(code, int) else code).show_padded(value)
    except FoliotabError as error:
        return error


def main(folder: Path, is_verbose: bool) -> None:
    for name, cases in tables(folder):
        wrong = []
        for value, code, expected in cases:
            text = shown(value, code)
            if isinstance(text, FoliotabError) or expected not in (None, text):
                wrong.append(f"    {value!r} in {code!r}: {text!r}, not {expected!r}")
        print(f"{name}: {len(cases) - len(wrong):,} of {len(cases):,}", *wrong * is_verbose, sep="\n")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), "-v" in sys.argv)
