"""Finds the comment lines that a delimited file starts with, and takes off a Markdown code fence."""

import csv
import re
from collections.abc import Iterable, Sequence
from itertools import takewhile

from foliotab.model.patterns import lazy_pattern
from foliotab.readers.files import InputFile, rewritten
from foliotab.readers.header import is_like_data

COMMENT_LIMIT = 5000  # In lines.
_FENCE = re.compile(rb"^(?:\xef\xbb\xbf)?(?:```|~~~)[`~]* ?[\w-]*[ \t]*(?=\r?$)", re.MULTILINE)
_LINES_BEFORE_FENCE = 5
_QUOTED_LINE = lazy_pattern(r'"((?:(?!"[,;\t|]\S|[,;\t|]").)*)"\s*')


def is_comment_or_blank(line: str) -> bool:
    return line.startswith("#") or not line.strip()


def leading_comments(lines: Iterable[str]) -> int:
    return sum(1 for _ in takewhile(is_comment_or_blank, lines))


def count_comments(lines: Sequence[str], delimiter: str) -> int:
    """How many lines come before the table. A header or a row may also start with #, as in `#,Name`."""
    marked = leading_comments(lines)
    places = [index for index in range(marked) if lines[index].strip()]
    try:
        candidates = [next(csv.reader([lines[index]], delimiter=delimiter)) for index in places]
        rows = [row for row in csv.reader(lines[marked:], delimiter=delimiter) if row]
    except csv.Error:
        return 0
    if not places or not rows:
        return 0
    count = marked
    for index, cells in zip(reversed(places), reversed(candidates), strict=True):
        if cells[0].startswith(("# ", "##")) or cells == ["#"] or len(cells) < len(rows[0]):
            is_header = len(cells) == len(rows[0]) > 1 and count == marked
            lacks_header = is_like_data(rows[0], rows[1:]) or (len(places) == 1 and ", " not in lines[index])
            return index if is_header and lacks_header else count
        if len(cells) > len(rows[0]) + 1:
            break
        count = index
    return count


def with_quotes_mended(lines: list[str]) -> list[str]:
    """Some programs put quotes around each line of a preamble, and do not double those within it."""
    mended = []
    for line in lines:
        match = _QUOTED_LINE.fullmatch(line)
        if not match or match[1].count('"') % 2 or "\t" in line:
            break
        mended.append('"' + re.sub('""?', '""', match[1]) + '"\n')
    return lines if len(mended) == len(lines) else mended + lines[len(mended) :]


def without_fence(file: InputFile) -> InputFile:
    """The two lines of the fence become empty, so that the others keep their numbers."""
    opening = file.opening(4096)
    fence = _FENCE.search(opening)
    if not fence or opening.count(b"\n", 0, fence.start()) > _LINES_BEFORE_FENCE:
        return file
    if b'"' in opening[: fence.start()]:  # The fence may be part of a quoted cell.
        return file
    _, inside, *after = _FENCE.split(opening)
    if b"|" not in inside and b"|" in b"".join(after):  # A block of code, and then a Markdown table.
        return file
    return rewritten(file, (_FENCE.sub(b"", line) for line in file.lines()), file.encoding)
