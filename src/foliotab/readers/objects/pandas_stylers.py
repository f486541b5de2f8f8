"""Reads a pandas Styler. Its public methods give only HTML or LaTeX, which have lost the values."""

import copy
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from foliotab.errors import FoliotabError
from foliotab.model.content import Content, Text, plain_text
from foliotab.model.rows import Cell
from foliotab.model.values import Shown, as_text, is_missing
from foliotab.readers.objects.pandas_frames import outer_levels, shows_index, tidied_column
from foliotab.readers.objects.rows import empty_source, read_body
from foliotab.readers.source import Assumption, Hints, Source
from foliotab.readers.text.markup.css import StyleSheet, legible, look_of, tidied
from foliotab.readers.text.markup.inline import InlineReader, has_markup
from foliotab.readers.text.markup.pages import parse_html


def read_styler(styler: Any, hints: Hints) -> Source:
    try:
        return _StylerReader(styler, hints).read()
    except AttributeError as error:
        if not hasattr(error.obj, "hidden_columns"):
            raise
        cause = f"the Styler of this version of pandas cannot be read ({error})"
        raise FoliotabError(cause, "Give its `data` instead") from error


class _StylerReader:
    def __init__(self, styler: Any, hints: Hints) -> None:
        self._styler = _computed(styler)
        self._hints = hints
        self._markup = InlineReader(
            StyleSheet(), show_hidden=hints.show_hidden, keeps_looks=hints.cell_styles
        )
        self._lost = self._markup.lost
        self._columns = self._shown(len(styler.columns), styler.hidden_columns)
        has_own_labels = bool(self._styler.ctx_index) or _has_own_index_labels(styler)
        is_shown = shows_index(styler.index) or has_own_labels or bool(styler.concatenated)
        self._levels = [
            level for level, is_hidden in enumerate(styler.hide_index_) if is_shown and not is_hidden
        ]

    def read(self) -> Source:
        styler = self._styler
        if not self._levels and not self._columns:
            return empty_source()
        depths = [depth for depth, is_hidden in enumerate(styler.hide_columns_) if not is_hidden]
        index_names = [as_text(styler.index.names[level]) for level in self._levels]
        heads: list[list[Content]] = []
        for name in index_names:
            heads.append([*[""] * (len(depths) - 1), "" if styler.hide_index_names else name])
        heads += [sorted((self._label(depth, at) for depth in depths), key=bool) for at in self._columns]
        own_names = [styler.columns[at] for at in self._columns]
        names = [
            next(filter(None, map(as_text, name[::-1])), "") if isinstance(name, tuple) else as_text(name)
            for name in own_names
        ]
        head_rows = list(zip(*heads, strict=True)) if depths else []
        source = read_body([*index_names, *names], self._rows(styler))
        for _ in source.rows:  # What the cells lose is known only once all are read.
            pass
        caption = styler.caption[0] if isinstance(styler.caption, tuple) else styler.caption
        return replace(
            source,
            labelled=bool(depths),
            labels=head_rows[-1] if head_rows else None,
            spanners=head_rows[:-1],
            title=self._content(caption or ""),
            groups=outer_levels(len(self._levels)),
            group_style="column",
            assumptions=self._warnings(),
        )

    def _shown(self, count: int, hidden: Any) -> list[int]:
        gone = set() if self._hints.show_hidden else set(hidden)
        return [at for at in range(count) if at not in gone]

    def _label(self, depth: int, column: int) -> Content:
        styler = self._styler
        value = styler.columns[column]
        value = value[depth] if styler.columns.nlevels > 1 else value
        label = self._content(styler._display_funcs_columns[depth, column](value))
        look = self._look(styler.ctx_columns.get((depth, column)))
        if look.keys() & {"fill", "align", "valign"}:
            self._lost.add("the fills and alignment of labels")
        look = legible({name: look.get(name) for name in ("bold", "italic", "color")})
        return Text(label, **look) if look and label else label

    def _rows(self, styler: Any) -> Iterator[list[object]]:
        shown = set(self._shown(len(styler.index), styler.hidden_rows))
        formats, index_formats = styler._display_funcs, styler._display_funcs_index
        index, default = styler.index, formats.default_factory()
        given = [*(index.get_level_values(level).to_series() for level in self._levels)]
        given += [styler.data.iloc[:, at] for at in self._columns]
        columns = [zip(column, tidied_column(column), strict=True) for column in given]
        for row, values in enumerate(zip(*columns, strict=True)):
            if row not in shown:
                continue
            settings = [
                (index_formats.get((row, at)), styler.ctx_index.get((row, at))) for at in self._levels
            ]
            settings += [(formats.get((row, at), default), styler.ctx.get((row, at))) for at in self._columns]
            yield [
                self._cell(value, unformatted, display, styles)
                for (value, unformatted), (display, styles) in zip(values, settings, strict=True)
            ]
        for below in styler.concatenated:
            yield from self._rows(_computed(below))

    def _cell(self, value: object, unformatted: object, display: Any, styles: Any) -> object:
        content = unformatted
        if display is not None and not _is_default(display):
            content = self._content(display(value))
            if is_missing(value) and plain_text(content) in ("nan", "nan%", "<NA>", "NaT", "None"):
                content = None
            elif isinstance(content, str) and not isinstance(value, str):
                content = Shown(content, value)
        elif isinstance(value, str):
            content = self._content(value)
        look = legible(self._look(styles))
        return Cell(content, **look) if look else content

    def _content(self, shown: object) -> Content:
        """A Styler's texts are HTML."""
        text = as_text(shown)
        return self._markup.content_of(parse_html(f"<body><div>{text}")) if has_markup(text) else text

    def _look(self, styles: Any) -> dict[str, Any]:
        if not styles or not self._hints.cell_styles:
            return {}
        declarations = tidied(styles)
        declarations.pop("width", None)  # `bar` sets it on its own.
        return look_of(declarations, self._lost)

    def _warnings(self) -> list[Assumption]:
        if self._styler.table_styles and self._hints.cell_styles:
            self._lost.add("table styles")
        if self._styler.tooltips is not None:
            self._lost.add("tooltips")
        cause = f"these parts of the Styler do not carry over: {', '.join(sorted(self._lost))}"
        return (
            [Assumption(cause, "Leave them out of it, or use the table's own options")] if self._lost else []
        )


def _computed(styler: Any) -> Any:
    """A copy whose styling functions have run. The user's own is left as it is."""
    return copy.deepcopy(styler)._compute()


def _is_default(display: Any) -> bool:
    """pandas' own format gives every float six decimals, which nobody has asked for."""
    function = getattr(display, "func", None)
    defaults = {"precision": 6, "thousands": False}
    is_usual = all(defaults.get(name) == value for name, value in getattr(display, "keywords", {}).items())
    return getattr(function, "__name__", "") == "_default_formatter" and is_usual


def _has_own_index_labels(styler: Any) -> bool:
    return not all(map(_is_default, styler._display_funcs_index.values()))
