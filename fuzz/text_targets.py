"""The targets for text files. Each imports its parser late, so that atheris can instrument it."""

import io
from collections.abc import Callable

from target import Target

_NUMBERS = ("0", "-1", "2026", "9" * 60, "1e999", "nan", "²", "٣", ".")


def _target(name: str, seeds: list[str], words: list[str], boundary: bytes = b"") -> Target:

    from foliotab.readers.dispatch import read
    from foliotab.readers.source import Hints

    def parse(data: bytes) -> object:
        stream = io.BytesIO(data)
        stream.name = name
        hints = Hints(header_row=2, header_depth=2) if data.endswith(b" ") else Hints()
        source = read(stream, hints)
        for row in (source.labels or source.names, *source.spanners):
            assert len(row) == len(source.names)
        for batch in source.rows:
            assert len(batch.columns) == len(source.names)
        return source

    return Target(parse, seeds, [*words, *_NUMBERS], boundary=boundary)


def dialect() -> Target:
    import foliotab.readers.text.code_pages  # noqa: F401

    seeds = [
        'a,b\n1,"x ""y"""\n',
        "sep=;\nA;B\r\n1,5;2\r\n",
        "Title\n\na\tb\n2026-01-31\t3\n",
        "\ufeffé|b\n",
        "# One, two\n#\nA,,B,\na,b,c,d\n,m,kg,%\nx,1,2,3\ny,4,5,6\n\nSource: the books\n",
        "```csv\nKey;Value\na;b;c;d\n1;2;3;4\n```\n",
        "  a   b\n  1   2\n  3   4\n  5   6\n",
    ]
    return _target(
        "fuzz.csv", seeds, ["sep=", "\r\n", "\n", '""', '"', "\ufeff", "\0", "# ", "```\n", ",", "  "]
    )


def html() -> Target:
    import foliotab.readers.text.markup.pages  # noqa: F401

    seeds = [
        "<h1>T</h1><table><caption>C</caption><thead><tr><th rowspan=2>a<th colspan=2>b<tr><th>c<th>d</thead>"
        "<tr><td rowspan=2>1<sup>a</sup><td>2<td>3<tr><td colspan=2><b>4</b>"
        "<tfoot><tr><td colspan=3>n</table>",
        '<meta charset="cp1250"><style>.a, td {color: #f00}</style><table><tr><td class=a>x<td>y'
        '<tr><td style="background: rgba(1,2,3,.5)">1<td><a href="https://example.org">2</a></table>',
    ]
    tags = [
        "table",
        "/table",
        "tr",
        "tr hidden",
        "td",
        "th",
        "thead",
        "tbody",
        "tfoot",
        "sup",
        "br",
        "img",
        "p",
    ]
    spans = [f"<td {kind}span={count}>x" for kind in ("col", "row") for count in (0, 2, 3, 999)]
    return _target("fuzz.html", seeds, [*(f"<{tag}>" for tag in tags), *spans, "&#0;", "&nbsp;"], rb"<")


def markdown() -> Target:
    import foliotab.readers.text.markup.markdown  # noqa: F401

    seeds = ["# T\n\n| a | b |\n|:-|-:|\n| *1* | [x](https://example.org) |\n\nNote\n", "a|b\n-|-\n1|`2`\n"]
    return _target(
        "fuzz.md", seeds, ["|", "\\|", "\n", "|-|\n", "> ", "- ", "**", "~~", "<br>", "<td>", "```\n"]
    )


def json() -> Target:
    import foliotab.readers.text.jsonrows  # noqa: F401

    seeds = [
        '[{"a": 1, "b": {"c": [1], "d": {"e": null}}}, {"b": null}]',
        '{"n": 1, "data": {"x": [{"a": 1}], "y": [["a", 2], ["b", 3]]}}',
        '{"columns": ["a"], "index": ["r"], "data": [[1]]}',
        '{"id": ["a"], "dimension": {"a": {"category": {"index": ["x", "y"]}}}, '
        '"value": [1, 2], "status": "e"}',
    ]
    values = ["{}", "[]", "null", "true", '{"a": {}}', "[[]]", "[{}]", '"a"']
    words = [*(f"{value}, " for value in values), *(f'{value}, "z": ' for value in values)]
    return _target("fuzz.json", seeds, words, rb"(?<=[:\[])")


TARGETS: dict[str, Callable[[], Target]] = {each.__name__: each for each in (dialect, html, markdown, json)}
