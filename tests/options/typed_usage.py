"""What a type checker must accept and refuse. `make lint` runs mypy on this file; nothing imports it.

In strict mode mypy reports an ignore comment on a line without that error, so each one is an assertion.
"""

from typing import assert_type

import foliotab as ft


def accepted() -> None:
    column = ft.Column("Sum", width="2fr", bold=True, when=ft.When(below=0, color="red"))
    table = ft.Table("in.csv", caption=ft.Text("A", italic=True), columns=[column], carry=False)
    assert_type(table.theme, str)
    assert_type(table.header, bool | None)
    assert_type(table.write("out.pdf", page=ft.Page("a5", columns=2), tagged=True), ft.Report)
    ft.Document([ft.Heading("A", level=2), table, ft.Latex("in.tex", font_size=9)])


def unknown_keywords() -> None:
    ft.Table("in.csv", captoin="A")  # type: ignore[call-arg]
    ft.Table("in.csv").write("out.pdf", taged=True)  # type: ignore[call-arg]
    ft.Page(page_columns=2)  # type: ignore[call-arg]
    ft.Cell("a", colspans=2)  # type: ignore[call-arg]


def wrong_types() -> None:
    ft.Table("in.csv", carry="no")  # type: ignore[arg-type]
    ft.Table("in.csv").write("out.pdf", jobs="2")  # type: ignore[arg-type]
    ft.Page(landscape=1.5)  # type: ignore[arg-type]
    ft.Row(bold="yes")  # type: ignore[arg-type]
    ft.When(below="0")  # type: ignore[arg-type]


def other_mistakes() -> None:
    ft.Table()  # type: ignore[call-arg]
    ft.Text()  # type: ignore[call-arg]
    ft.Table("in.csv", True)  # type: ignore[call-arg]
    ft.Page().paper = "a5"  # type: ignore[misc]
    ft.Tabel("in.csv")  # type: ignore[attr-defined]
