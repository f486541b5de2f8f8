"""The targets for workbooks. Each imports its parser late, so that atheris can instrument it."""

import datetime
import io
import re
import zipfile
from collections.abc import Callable

from target import Target

_NUMBERS = ("0", "-1", "1.5", "2026", "9" * 30, "1e308", "1e999", "nan", "²", "")
_PACKAGE = "http://schemas.openxmlformats.org/package/2006/relationships"
_OPEN_DOCUMENT = " ".join(
    f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for prefix, name in {
        "t": "table",
        "x": "text",
        "o": "office",
        "s": "style",
        "f": "xsl-fo-compatible",
    }.items()
)


def number_format() -> Target:
    import numpy as np

    from foliotab.model.excel_formats import compile_format

    numbers = [0.0, -1.5, 2.675, 59.99999, 46053.25, 1234567.891, -1e-12, 1e308, 5e-324, 2958465.9999999]
    others = [
        "text",
        10**30,
        datetime.date.min,
        datetime.datetime.max,
        datetime.time(1),
        datetime.timedelta.min,
    ]

    def parse(data: bytes) -> object:
        compiled = compile_format(data.decode(errors="ignore"), from_1904=len(data) % 2 == 1)
        assert compiled.show_floats(np.array(numbers))[0] == [compiled.show(each)[0] for each in numbers]
        return list(map(compiled.show, others))

    seeds = [
        '#,##0.00;[Red](0);"-";@',
        "# ??/??",
        "##0.0E+0",
        "[$-411]ggge m d aaa h:mm:ss.0 AM/PM",
        "[>5][h]:mm",
    ]
    words = [
        *'0#?.,%/@;_*\\" -ymdhsegb',
        "E+",
        "General",
        "[<0]",
        "[=1]",
        "[Color9]",
        "[s]",
        "[$€-407]",
        "[$-de]",
    ]
    return Target(parse, seeds, [*words, "/16", "A/P"])


def _workbook_target(parts: Callable[[str], dict[str, str]], seeds: list[str], words: list[str]) -> Target:

    import foliotab as ft
    import foliotab.readers.sheets.ods.book
    import foliotab.readers.sheets.workbook
    import foliotab.readers.sheets.xlsx.book

    def parse(data: bytes) -> object:
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as archive:
            for name, text in parts(data.decode(errors="ignore")).items():
                archive.writestr(name, text)
        return ft.Table(io.BytesIO(stream.getvalue())).to_bytes()

    return Target(parse, seeds, words, boundary=rb"<[^/]|</row|</t:table-row|$")


def xlsx() -> Target:
    from foliotab.readers.sheets.xlsx import package

    package._FIRST_CHUNK = 150  # So that even a short sheet has rows that are read without the XML parser.
    links = {"s": ("worksheet", "s.xml"), "y": ("styles", "y.xml"), "t": ("sharedStrings", "t.xml")}

    def linking(found: dict[str, tuple[str, str]]) -> str:
        each = (
            f'<Relationship Id="{key}" Type="/{kind}" Target="{part}"/>'
            for key, (kind, part) in found.items()
        )
        return f'<Relationships xmlns="{_PACKAGE}">{"".join(each)}</Relationships>'

    def parts(text: str) -> dict[str, str]:
        settings = (
            r"<(?:mergeCells|cols|sheetViews|rowBreaks|headerFooter)>.*?</(?:m|cols|sheetViews|rowB|h)\w*>"
        )
        after = "".join(re.findall(settings, text))
        return {
            "_rels/.rels": linking({"b": ("officeDocument", "b.xml")}),
            "_rels/b.xml.rels": linking(links),
            "b.xml": '<w xmlns:r="r"><sheets><sheet name="S" r:id="s"/></sheets></w>',
            "y.xml": '<s><fonts><font/><font><b/></font></fonts><cellXfs><xf/><xf fontId="1" numFmtId="14"/>'
            '<xf numFmtId="40"><alignment horizontal="left" indent="2"/></xf></cellXfs></s>',
            "t.xml": "<sst><si><t>Note: a text that is long</t></si><si><r><t>1</t></r>"
            '<r><rPr><vertAlign val="superscript"/></rPr><t>2</t></r></si><si><t>Name</t></si></sst>',
            "s.xml": f"<worksheet><sheetData>{re.sub(settings, '', text)}</sheetData>{after}</worksheet>",
        }

    cells = [f'<c s="{style}"><v>{number}</v></c>' for style in range(3) for number in _NUMBERS]
    cells += [
        f'<c r="{at}" t="s"><v>{index}</v></c>' for at in ("A1", "B2", "D3", "C7") for index in range(3)
    ]
    cells += ["<c/>", '<c t="d"><v>2026-01-31</v></c>', '<c t="str"><f>1</f></c>']
    merges = ("A1:B1", "A1:A2", "B1:C2", "A2:A9", "A3:XFD3", "B2:A1", "A:B")
    words = [
        *cells,
        *(f"<row>{cell * count}</row>" for cell in cells[::4] for count in (1, 3)),
        *(f'<mergeCells><m ref="{merge}"/></mergeCells>' for merge in merges),
        '<row hidden="1"><c><v>1</v></c></row>',
        "<row/>",
        '<cols><col min="1" max="1" hidden="1"/></cols>',
        '<sheetViews><v><pane state="frozen" xSplit="2" ySplit="2"/></v></sheetViews>',
        '<rowBreaks><brk id="2" man="1"/></rowBreaks>',
        "<headerFooter><oddHeader>&amp;L&amp;P{page}&amp;</oddHeader></headerFooter>",
    ]
    rows = [
        f'<row r="{n}"><c r="A{n}" t="s"><v>2</v></c><c r="B{n}"><v>{n}</v></c></row>' for n in range(1, 5)
    ]
    return _workbook_target(parts, ["".join(rows), f"<row>{cells[-4] * 2}</row><row>{cells[2]}</row>"], words)


def ods() -> Target:
    def parts(text: str) -> dict[str, str]:
        style = '<s:style s:name="b" s:family="table-cell"><s:p f:background-color="#eeeeee"/></s:style>'
        return {"content.xml": f"<d {_OPEN_DOCUMENT}>{style}<t:table>{text}</t:table></d>"}

    attributes = [
        *(
            f't:number-{kind}="{count}"'
            for kind in ("columns-repeated", "rows-spanned", "columns-spanned")
            for count in (-1, 2, 30)
        ),
        *(f'o:value="{number}"' for number in _NUMBERS),
        'o:date-value="2026-01-31"',
        't:style-name="b"',
    ]
    cells = [
        f"<t:table-cell {each}><x:p>{text}</x:p></t:table-cell>" for each in attributes for text in ("", "a")
    ]
    rows = [f"<t:table-row>{cell}</t:table-row>" for cell in cells]
    words = [
        *cells,
        *rows,
        '<x:s x:c="9"/>',
        "<x:span>1</x:span>",
        '<t:table-column t:visibility="collapse"/>',
    ]
    return _workbook_target(
        parts, [rows[3] + rows[-1], f"<t:table-row>{cells[3]}{cells[-1]}</t:table-row>"], words
    )


TARGETS: dict[str, Callable[[], Target]] = {"number-format": number_format, "xlsx": xlsx, "ods": ods}
