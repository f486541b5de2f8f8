"""Small documents with what the gallery lacks, for the validator. Each function gives one."""

import io

from PIL import Image

import foliotab as ft

PAGE = ft.Page("320x240pt", margin="30pt")
LINK = ft.Text("site", link="https://example.org/ä?q=(1)")


def picture(mode, kind, **options):
    stream = io.BytesIO()
    Image.linear_gradient("L").resize((16, 16)).convert(mode).save(stream, kind, **options)
    return ft.Image(stream.getvalue(), height="12pt", alt=f"A gradient in {mode}")


def links_and_notes():
    rows = [[f"R{n}", ft.Cell(n, note=f"Note {n}") if n % 5 == 0 else n] for n in range(16)]
    table = ft.Table(
        rows,
        columns={1: ft.Column(LINK, format=lambda key: ft.Text(key, link=f"https://example.org/{key}"))},
        header=False,
        caption=["Links", ft.Note("On the caption.")],
        repeat_caption=True,
        tail=ft.Text("Part {part} of {parts}", link="mailto:a@example.org"),
        notes=[["See the ", LINK]],
        last_notes="The end.",
    )
    page = ft.Page("320x240pt", margin="30pt", running_head=[LINK, picture("RGB", "PNG"), "{page}/{pages}"])
    return ft.Document([ft.ListOfTables(), ft.Heading("Deep", level=3), ft.Heading("Top"), table]), page


def panels_spanners_and_groups():
    names = ["Region", "Town", *(f"Month {n}" for n in range(1, 8))]
    rows = [names, *([f"G{n // 4}", f"T{n // 2}", *range(n, n + 7)] for n in range(7))]
    options = {
        "spanner": {"Spring": names[4:7]},
        "group_by": "Region,Town",
        "total": "Month 1",
        "font_size": 9,
    }
    tables = [ft.Table(rows, group_style=style, **options) for style in ("heading", "column")]
    return ft.Document([ft.Heading("Groups"), *tables]), PAGE


def spans_and_split_rows():
    rows = [
        [ft.Cell("all", rowspan=2), ft.Cell("covered", rowspan=2)],
        [],
        [ft.Cell("label", rowspan=3), "word " * 90],
        ["b"],
        ["c"],
        [ft.Cell("across", colspan=2)],
    ]
    options = {
        "caption": "Spans",
        "caption_position": "bottom",
        "last_tail": [["Sum", 1]],
        "rotate_heads": 45,
    }
    return ft.Table(rows, columns=["Key", "Text"], split_rows=True, widths="50pt,120pt", **options), PAGE


def pictures():
    kinds = [("RGBA", "PNG"), ("LA", "PNG"), ("P", "GIF"), ("L", "JPEG"), ("CMYK", "JPEG"), ("RGB", "JPEG")]
    translucent = ft.Image(Image.new("RGBA", (4, 4), (200, 0, 0, 90)), alt="A red tint")
    rows = [["Kind", "Picture"], *([kind, picture(mode, kind)] for mode, kind in kinds)]
    return ft.Document([translucent, ft.Table(rows, caption="Pictures")]), PAGE


def scripts():
    words = [
        "क्षत्रिय हिन्दी",
        "مَرْحَبًا بالعالم",
        "שָׁלוֹם",
        "น้ำที่ไหล",
        "தமிழ்",
        "漢字かな",
        "a\u0323\u0301 fi\ufeffx",
        "√∑ ✓",
    ]
    rows = [[word, ft.Text(word, bold=True)] for word in words]
    return ft.Table(rows, columns=["Plain", "Bold"], caption="Scripts <&> \U0001d538"), PAGE


def math():
    source = r"""
    \begin{longtable}{ll}
    \caption{Math}\\ Name & Value\footnote{A note.} \\ \endhead
    \caption{And a second caption}\\ \endlastfoot
    root & $\sqrt{\frac{a^2}{\frac{b}{\frac{c}{\frac{d}{e}}}}}$ \\
    matrix & $\begin{pmatrix} 1\\2\\3\\4\\5 \end{pmatrix} \sum_{i=1}^n x_i \hat{x}$ \\
    \multirow{2}{*}{nested} & \begin{tabular}{c} a \\ \textsc{b} \end{tabular} \\
    & \href{https://example.org}{link} \rotatebox{90}{up} \texttt{mono} \\
    \end{longtable}"""
    return ft.Latex(text=source), PAGE


def no_rows():
    return ft.Document(["Only a paragraph.", ft.Table([], columns=["A", "B"])]), PAGE


DOCUMENTS = [
    links_and_notes,
    panels_spanners_and_groups,
    spans_and_split_rows,
    pictures,
    scripts,
    math,
    no_rows,
]
