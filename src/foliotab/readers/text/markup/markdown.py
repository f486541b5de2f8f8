"""Reads a Markdown table, by way of the HTML that it stands for."""

import html
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.rules_block.table import escapedSplit
from markdown_it.token import Token

from foliotab.errors import FoliotabError, too_many_cells
from foliotab.readers.files import InputFile
from foliotab.readers.source import Assumption, Hints, Source
from foliotab.readers.text.markup.inline import has_markup
from foliotab.readers.text.markup.pages import read_page, whole_text

MARKDOWN_LIMIT = 4 << 20


def read_markdown(file: InputFile, hints: Hints) -> Source:
    assumptions: list[Assumption] = []
    text = whole_text(file, hints, MARKDOWN_LIMIT, assumptions).replace("\r\n", "\n").replace("\r", "\n")
    parser = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    parser.add_render_rule("html_inline", _render_tag)
    tokens = parser.parse(text)
    _check_rows(tokens, text.split("\n"), file.name)
    return read_page(parser.renderer.render(tokens, parser.options, {}), hints, file.name, assumptions)


def _render_tag(renderer: object, tokens: Sequence[Token], index: int, *_: Any) -> str:
    """What only looks like a tag, as in `List<T>`, is text."""
    tag = tokens[index].content
    return tag if has_markup(tag) or tag.startswith("<!--") else html.escape(tag)


def _check_rows(tokens: Sequence[Token], lines: Sequence[str], name: str) -> None:
    """The parser drops the cells past a table's last column, and ends a table that lacks very many."""
    width = 0
    for before, token in pairwise(tokens):
        if token.map is None:
            continue
        line, place = lines[token.map[0]], f"{name}, line {token.map[0] + 1}"
        if token.type == "tr_open":
            cells = [cell.strip() for cell in escapedSplit(line.lstrip("> \t").removeprefix("|"))]
            while cells and not cells[-1] and (before.type != "thead_open" or line.rstrip().endswith("|")):
                cells.pop()
                if before.type == "thead_open":
                    break
            if before.type == "thead_open":
                width = len(cells)
            elif len(cells) > width:
                raise too_many_cells(len(cells), width, r"Write a | within a cell as \|", place)
        elif before.type == "table_close" and line.startswith("|") and lines[token.map[0] - 1].strip():
            raise FoliotabError("too many rows lack cells", "Give each row a cell for each column", place)
