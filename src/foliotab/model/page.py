"""The page as users ask for it, and the frames that it offers."""

import re
from collections.abc import Sequence
from dataclasses import KW_ONLY, replace
from typing import NamedTuple

from foliotab.errors import FoliotabError, unknown
from foliotab.model import checks
from foliotab.model.content import Content, with_fields, without_notes
from foliotab.model.lengths import PT, Length, resolve, shown
from foliotab.options import flags
from foliotab.options.declaration import Checked, option, option_class
from foliotab.options.sections import PAGE

PAPERS = {
    "a0": "841x1189mm",
    "a1": "594x841mm",
    "a2": "420x594mm",
    "a3": "297x420mm",
    "a4": "210x297mm",
    "a5": "148x210mm",
    "a6": "105x148mm",
    "b4": "250x353mm",
    "b5": "176x250mm",
    "letter": "8.5x11in",
    "legal": "8.5x14in",
    "executive": "7.25x10.5in",
    "tabloid": "11x17in",
}
ROW_FIELDS = ("group", "first_key", "last_key")
PAGE_FIELDS = ("page", "pages", *ROW_FIELDS)
RUNNING_TEXTS = ("running_head", "running_foot", "first_running_head", "first_running_foot")
_SMALLEST_FRAME = 12 * PT


def paper_size(paper: object) -> tuple[int, int]:
    name = checks.string(paper).strip().lower()
    match = re.fullmatch(r"([\d.]+)\s*+([a-z]*?)\s*+[x×]\s*+([\d.]+)\s*+([a-z]*)", PAPERS.get(name, name))
    if not match:
        error = unknown("paper", paper, PAPERS)
        raise FoliotabError(error.cause, f"{error.remedy}, or give width and height as in 210x297mm")
    return resolve(match[1] + (match[2] or match[4])), resolve(match[3] + match[4])


def _margins(value: object) -> tuple[int, ...]:
    sides = checks.each(resolve)(value)
    if len(sides) not in (1, 2, 4):
        raise checks.expected(
            "one length, two (vertical, horizontal) or four (top, right, bottom, left)", value
        )
    return sides * (4 // len(sides))


def running_slots(value: object) -> tuple[Content, ...]:
    """The left, centre and right texts of a running head or foot."""
    given = value if isinstance(value, list | tuple) else [value]
    texts = [with_fields(without_notes(text), PAGE_FIELDS) for text in given]
    match texts:
        case []:
            return "", "", ""
        case [center]:
            return "", center, ""
        case [left, right]:
            return left, "", right
        case [_, _, _]:
            return tuple(texts)
    raise checks.expected("one text (centre), two (left, right) or three (left, centre, right)", value)


@option_class()
class Page(Checked):
    """Paper, margins, page columns and running heads. For LaTeX source, what is left out comes from there."""

    paper: str | None = option(PAGE, default=None, check=checks.keeping(paper_size), flag=flags.value("SIZE"))
    """`a0` to `a6`, `b4`, `b5`, `letter`, `legal`, `executive`, `tabloid`, or width and height as in
    `210x297mm`. Default: `a4`."""

    _: KW_ONLY

    landscape: bool | None = option(
        PAGE,
        default=None,
        check=checks.flag,
        flag=flags.switch(opposite=("--portrait", "Keep the page upright.")),
    )
    """Turn the page. By default it turns if a table is too wide."""

    margin: Length | Sequence[Length] | None = option(
        PAGE, default=None, check=checks.keeping(_margins), flag=flags.value("LEN")
    )
    """One length, two (vertical, horizontal) or four (clockwise from the top). Default: `20mm`."""

    columns: int | None = option(
        PAGE, default=None, check=checks.ordinal, flag=flags.value("N"), key="page_columns"
    )
    """The number of frames side by side on each page. Default: `1`."""

    gutter: Length | None = option(PAGE, default=None, check=checks.keeping(resolve), flag=flags.value("LEN"))
    """The space between page columns. Default: `18pt`."""

    running_head: Content | None = option(
        PAGE, default=None, check=checks.keeping(running_slots), flag=flags.repeated("TEXT"), toml="content"
    )
    """Text at the top of each page: one text (centre), two (left, right) or three."""

    running_foot: Content | None = option(
        PAGE, default=None, check=checks.keeping(running_slots), flag=flags.repeated("TEXT"), toml="content"
    )
    """Text at the foot of each page: one text (centre), two (left, right) or three; empty for none.
    By default `Page {page} of {pages}`, if the margin holds it."""

    first_running_head: Content | None = option(
        PAGE, default=None, check=checks.keeping(running_slots), flag=flags.repeated("TEXT"), toml="content"
    )
    """The running head of the first page, if it differs. A tall one, such as a letterhead, gets room."""

    first_running_foot: Content | None = option(
        PAGE, default=None, check=checks.keeping(running_slots), flag=flags.repeated("TEXT"), toml="content"
    )
    """The running foot of the first page, if it differs; empty for none."""


class Geometry(NamedTuple):
    width: int
    height: int
    top: int
    right: int
    bottom: int
    left: int
    columns: int
    gutter: int

    @property
    def text_width(self) -> int:
        return self.width - self.left - self.right

    @property
    def frame_width(self) -> int:
        return (self.text_width - self.gutter * (self.columns - 1)) // self.columns

    @property
    def frame_height(self) -> int:
        return self.height - self.top - self.bottom

    def frame_left(self, column: int) -> int:
        return self.left + column * (self.frame_width + self.gutter)


def overridden(page: Page, override: Page) -> Page:
    return replace(page, **{name: value for name, value in vars(override).items() if value is not None})


def geometry_of(page: Page) -> Geometry:
    width, height = paper_size(page.paper or "a4")
    if page.landscape is not None:
        width, height = sorted((width, height), reverse=page.landscape)
    top, right, bottom, left = _margins("20mm" if page.margin is None else page.margin)
    geometry = Geometry(
        width=width,
        height=height,
        top=top,
        right=right,
        bottom=bottom,
        left=left,
        columns=page.columns or 1,
        gutter=resolve("18pt" if page.gutter is None else page.gutter),
    )
    if min(geometry.frame_width, geometry.frame_height) < _SMALLEST_FRAME:
        raise FoliotabError(
            f"the margins and page columns leave no room on paper of {shown(width)} by {shown(height)}",
            "Use a smaller --margin, fewer --page-columns or larger --paper",
        )
    return geometry


def may_turn(page: Page) -> bool:
    """Paper given by its two sides has its orientation already."""
    return page.landscape is None and (page.paper or "a4").strip().lower() in PAPERS
