"""Shows whether a change to foliotab changes what users get.

    PYTHONPATH=/path/to/old/src compare_output.py record OLD
    compare_output.py record NEW [NAME...]
    compare_output.py compare OLD NEW [NAME...]

A NAME is the start of the names of cases, such as mix-017, mix, latex, example, command or large.
Needs the extra `test`.
"""

import argparse
import hashlib
import json
import pickle
import sys
from itertools import zip_longest
from pathlib import Path

import numpy as np
import pdf_contents

POINTS = 0.05
SHADES = 6  # Of 255: what a move by POINTS does to a pixel.
SEAM = 1 / 8  # Where two rectangles touch, a pixel loses up to this share of its ink.
TOLERANCE = (SHADES + SEAM * (255 - np.arange(256))).astype(np.uint8)  # By shade.


def list_differences(what, old, new):
    for number, (before, after) in enumerate(zip_longest(old, new), 1):
        if before != after:
            yield f"{what} {number}: {before!r} became {after!r}"


def placed_differences(what, old, new):
    """The last field of each item is a list of coordinates."""
    if len(old) != len(new):
        yield f"{len(old)} {what}s became {len(new)}"
    for before, after in zip(old, new, strict=False):
        if before[:-1] != after[:-1] or not np.allclose(before[-1], after[-1], rtol=0, atol=POINTS):
            yield f"{what} {before} became {after}"


def first_unlike_character(old, new):
    """Its index, or None."""
    count = min(len(old.text), len(new.text))
    unlike = (np.abs(old.origins[:count] - new.origins[:count]) > POINTS).any(axis=1)
    if old.text == new.text and old.looks == new.looks and not unlike.any():
        return None
    for index in range(count):
        if unlike[index] or (old.text[index], old.looks[index]) != (new.text[index], new.looks[index]):
            return index
    return count


def describe_character(page, index):
    if index >= len(page.text):
        return "the end of the page"
    (x, y), around = page.origins[index], page.text[max(0, index - 15) : index + 15]
    return f"{page.text[index]!r} at ({x:.2f}, {y:.2f}), {page.looks[index]}, in {around!r}"


def is_only_reordered(old, new):
    if sorted(old.text) != sorted(new.text):
        return False
    for origin, character, look in zip(old.origins, old.text, old.looks, strict=True):
        near = np.flatnonzero((np.abs(new.origins - origin) <= POINTS).all(axis=1))
        if not any((new.text[index], new.looks[index]) == (character, look) for index in near):
            return False
    return True


def page_differences(old, new):
    if old.size != new.size:
        yield f"the size {old.size} became {new.size}"
        return
    if (index := first_unlike_character(old, new)) is not None:
        what = "the same characters in another order" if is_only_reordered(old, new) else "text"
        yield f"{what}\n    old: {describe_character(old, index)}\n    new: {describe_character(new, index)}"
    yield from placed_differences("link", old.links, new.links)
    if old.colors != new.colors:
        yield f"the colours of rules and fills, {old.colors}, became {new.colors}"
    if old.picture != new.picture:
        before, after = old.pixels(), new.pixels()
        lighter, darker = np.maximum(before, after), np.minimum(before, after)
        for row, column, _ in np.argwhere(lighter - darker > TOLERANCE[darker]):
            place = f"({2 * column}, {old.size[1] - 2 * row:.0f})"
            yield f"rule or fill at {place}: {before[row, column]} became {after[row, column]}"


def read_cached(pdf):
    """The cache holds for one file and one version of the reader."""
    key = hashlib.sha256(pdf.read_bytes() + Path(pdf_contents.__file__).read_bytes()).hexdigest()[:16]
    cache = pdf.with_suffix(f".{key}.pickle")
    if cache.exists():
        return pickle.loads(cache.read_bytes())
    contents = pdf_contents.read_pdf(pdf)
    cache.with_suffix(".part").write_bytes(pickle.dumps(contents))
    cache.with_suffix(".part").replace(cache)
    return contents


def pdf_differences(old_pdf, new_pdf):
    if old_pdf.read_bytes() == new_pdf.read_bytes():
        return
    try:
        old, new = read_cached(old_pdf), pdf_contents.read_pdf(new_pdf)
    except pdf_contents.UNREADABLE as error:
        yield f"the PDF cannot be read: {error}"
        return
    for number, pages in enumerate(zip(old.pages, new.pages, strict=False), 1):
        for difference in page_differences(*pages):
            yield f"page {number}: {difference}"
    if len(old.pages) != len(new.pages):
        yield f"{len(old.pages)} pages became {len(new.pages)}"
    yield from placed_differences("bookmark", old.bookmarks, new.bookmarks)
    yield from list_differences("structure element", old.structure, new.structure)


def case_differences(old_path, new_path):
    if not new_path.exists():
        yield "not recorded"
        return
    old, new = json.loads(old_path.read_text()), json.loads(new_path.read_text())
    if "error" in old or "error" in new:
        yield from list_differences("error", [old.get("error")], [new.get("error")])
        return
    yield from list_differences("warning", old["warnings"], new["warnings"])
    whole = old_path.with_suffix(".pdf")
    split = sorted(old_path.parent.glob(f"{old_path.stem}-*.pdf"))  # As `split_by` names them.
    for pdf in [whole] if whole.exists() or not split else split:
        yield from pdf_differences(pdf, new_path.with_name(pdf.name))
    yield from list_differences("part", old["parts"], new["parts"])


def compare(old, new, is_wanted):
    paths = [path for path in sorted(old.glob("*.json")) if is_wanted(path.stem)]
    if not paths:
        sys.exit(f"{old} has no such cases")
    differing = 0
    for path in paths:
        if difference := next(case_differences(path, new / path.name), None):
            differing += 1
            print(f"{path.stem}: {json.loads(path.read_text())['options']}\n  {difference}", flush=True)
    print(f"{differing} of {len(paths)} cases differ")
    return bool(differing)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    commands = parser.add_subparsers(dest="command", required=True)
    for name, folders in {"record": ["folder"], "compare": ["old", "new"]}.items():
        command = commands.add_parser(name)
        for folder in folders:
            command.add_argument(folder, type=Path)
        command.add_argument("names", nargs="*", default=[""], metavar="NAME")
    given = parser.parse_args()

    def is_wanted(name):
        return name.startswith(tuple(given.names))

    if given.command == "compare":
        return compare(given.old, given.new, is_wanted)
    from output_recording import record  # Comparing needs no working foliotab.

    return record(given.folder, is_wanted)


if __name__ == "__main__":
    sys.exit(main())
