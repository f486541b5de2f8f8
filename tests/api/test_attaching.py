import csv
import datetime
import gzip
import io
import sys
import zlib
from decimal import Decimal

import openpyxl
import pandas
import pikepdf
import pypdf
import pytest
from hypothesis import given
from hypothesis import strategies as st

import foliotab as ft
from foliotab.model.attachments import guarded, unguarded
from foliotab.readers import pdf as pdf_reader

from readback import Pdf, numbered, tool

PEOPLE = "Name,Team,Card,Pay\nAnn,red,4111-1111,-1200.5\nBob,blue,5500-2222,80\nCy,red,3400-3333,\n"


@pytest.fixture
def people(folder):
    (folder / "people.csv").write_text(PEOPLE)
    return folder / "people.csv"


def attached(data):
    """The files of a PDF by name, in their order."""
    with pikepdf.open(io.BytesIO(data)) as pdf:
        assert sorted(pdf.attachments) == sorted(str(each.UF) for each in pdf.Root.AF)
        return {str(each.UF): each.EF.F.read_bytes() for each in pdf.Root.AF}


def rows_in(data):
    (file,) = attached(data).values()
    return list(csv.reader(io.StringIO(file.decode("utf-8-sig"), newline="")))


def values(thing):
    return rows_in(thing.to_bytes(attach=True))


@pytest.mark.parametrize("source", ["path", "stream", "gzip"])
def test_a_csv_that_is_all_printed_is_attached_byte_for_byte(source, folder):
    data = "Umsätze\r\n\r\nKonto;Betrag;Text\r\nb;1.200,50;=1+1\r\na;-3,00;x\r\n".encode("cp1252")
    (folder / "ü.csv").write_bytes(data)
    (folder / "ü.csv.gz").write_bytes(gzip.compress(data))
    given = {"path": "ü.csv", "stream": io.BytesIO(data), "gzip": "ü.csv.gz"}[source]
    options = {"sort": "Konto", "group_by": "Konto", "format": {"Betrag": ",.1f"}}
    table = ft.Table(given, encoding="cp1252", **options)
    first = table.to_bytes(attach=True)
    assert attached(first) == {"input.csv" if source == "stream" else "ü.csv": data}
    assert table.to_bytes(attach=True) == first
    again = io.BytesIO()
    ft.Table(io.BytesIO(first), **options).write(again, attach=True, strict=True)  # It knows the encoding.
    assert (Pdf(again.getvalue()).text, attached(again.getvalue())) == (Pdf(first).text, attached(first))


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (
            {"select": "Pay,Name", "format": {"Pay": ",.0f"}, "missing": "none"},
            "Pay,Name -1200.5,Ann 80,Bob ,Cy",
        ),
        ({"select": "Name", "group_by": "Team", "sort": "Team"}, "Team,Name blue,Bob red,Ann red,Cy"),
        (
            {"select": "Pay,Name", "format": {"Pay": lambda pay: f"${float(pay):,.0f}"}},
            "Pay,Name -1200.5,Ann 80,Bob ,Cy",
        ),
        ({"select": "Name", "sort": "Pay:desc"}, "Name Bob Ann Cy"),
        ({"select": "Card", "format": {"Card": lambda card: f"*{card[-4:]}"}}, "Card *1111 *2222 *3333"),
        ({"select": "Card", "format": {"Card": "{:.2s}"}}, "Card 41 55 34"),
    ],
)
def test_only_what_is_printed_is_attached(options, expected, people):
    assert values(ft.Table(people, **options)) == [row.split(",") for row in expected.split()]


@pytest.mark.parametrize(
    ("options", "hidden"),
    [
        ({"format": {"Card": lambda card: card[-4:]}}, "4111"),
        ({"format": {"Pay": '#,##0;"owes"'}}, "1200"),
        ({"cells": {(1, "Pay"): ft.Cell("over 1000")}}, "1200"),
        ({"cells": {(1, "Pay"): ft.Cell("")}, "format": {"Pay": ".1f"}}, "1200"),
    ],
)
def test_a_csv_with_a_value_that_is_not_shown_is_not_attached_whole(options, hidden, people):
    rows = values(ft.Table(people, **options))
    assert (hidden in str(rows), rows[2][:2]) == (False, ["Bob", "blue"])


@pytest.mark.parametrize("jobs", [1, 2])
def test_each_file_of_a_batch_has_only_its_rows(jobs, people, folder):
    ft.Table(people).write("{}.pdf", split_by="Team", attach=True, pdfa=True, jobs=jobs)
    lines = [line.split(",") for line in PEOPLE.split()]
    assert rows_in((folder / "red.pdf").read_bytes()) == [lines[0], lines[1], lines[3]]
    assert rows_in((folder / "blue.pdf").read_bytes()) == [lines[0], lines[2]]


def test_a_workbook_gives_the_values_that_it_shows(folder):
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.append(["Name", "Secret", "Pay", "Day"])
    for name, pay in [("Ann", 1234.567), ("Hidden", 1), ("Bob", 99), ("Outside", 2)]:
        sheet.append([name, "s", pay, datetime.date(2026, 1, 31)])
    sheet["C2"].number_format, sheet["C4"].number_format = "#,##0.0", ";;;"
    sheet.column_dimensions["B"].hidden = sheet.row_dimensions[3].hidden = True
    sheet.print_area = "A1:D4"
    book.create_sheet("Other").append(["unprinted"])
    book.save("book.xlsx")
    data = ft.Table("book.xlsx").to_bytes(attach=True)
    assert list(attached(data)) == ["book.csv"]
    assert rows_in(data) == [
        ["Name", "Pay", "Day"],
        ["Ann", "1234.567", "2026-01-31"],
        ["Bob", "", "2026-01-31"],
    ]


def test_a_styler_keeps_back_what_it_hides():
    frame = pandas.DataFrame(
        {"a": ["x", "y"], "b": [1.25, 2.5], "c": [7, 8], "d": ["secret", "too"], "e": [123456, 1]}
    )
    styler = (
        frame.style.hide(["c"], axis=1)
        .hide([1])
        .hide()
        .format({"b": "{:.1f}", "d": lambda _: "***", "e": lambda n: str(n)[-2:]})
    )
    assert values(ft.Table(styler))[1:] == [["x", "1.25", "***", "56"]]


def test_values_of_any_type_are_attached_without_their_formats():
    rows = [
        [
            Decimal("-1234.50"),
            datetime.date(2026, 3, 1),
            True,
            ["m", ft.Text("2", script="super"), ft.Note("N")],
        ],
        ft.Row([ft.Cell(0.125, bold=True), None, ft.Cell("wide", colspan=2)]),
    ]
    table = ft.Table(rows, columns=list("abcd"), format={"a": ",.0f", "b": "%d %b"}, total="a", locale="de")
    assert values(table) == [
        list("abcd"),
        ["-1234.50", "2026-03-01", "True", "m²"],
        ["0.125", "", "wide", ""],
    ]


def test_latex_gives_its_texts():
    source = r"""\begin{longtable}{lr} & \multicolumn{1}{c}{Mass}\\ Name & kg\\ \endhead
    \textbf{H}$_2$O & $-1.5$ \\ root\phantom{secret} & $\sqrt{2}$ \\ big & $10^{-3}$ \end{longtable}"""
    expected = [["Name", "Mass kg"], ["H₂O", "-1.5"], ["root", r"\sqrt{2}"], ["big", "10⁻³"]]
    assert [[cell.replace(" {", "{") for cell in row] for row in values(ft.Latex(text=source))] == expected


def test_text_stays_text_for_a_spreadsheet_and_comes_back_as_it_was():
    formulas = ["=1+1", "+1", "-1+1", "@SUM(A1)", " =1", "\t1", "'=1", "'-5", "-"]
    others = ["-5.5", "'tis", "007", 'a,"b"\nc', "", "# no comment", "Source: no note"]
    table = ft.Table({"=head": formulas + others}, header=True)
    first = table.to_bytes(attach=True)
    assert rows_in(first) == [[f"'{text}"] for text in ["=head", *formulas]] + [[text] for text in others]
    again = ft.Table(io.BytesIO(first)).to_bytes(attach=True)
    assert (Pdf(again).text, rows_in(again)) == (Pdf(first).text, rows_in(first))


@given(st.text("'=-+@ \t\n1.a", max_size=5))
def test_guarding_can_be_undone(text):
    assert unguarded(guarded(text)) == text
    assert not guarded(text).lstrip().startswith(("=", "+", "@"))


def test_a_table_without_header_or_rows_comes_back_so():
    for table in (ft.Table([["a", "b"], ["c", "d"]], header=False), ft.Table([], columns=["a", "b"])):
        first = table.to_bytes(attach=True)
        assert Pdf(ft.Table(io.BytesIO(first)).to_bytes()).words == Pdf(first).words


def test_several_tables_each_have_a_file_and_are_all_set_again(people, command, folder):
    tables = [ft.Table(people), ft.Table(people, select="Card"), numbered(2, caption="Third")]
    ft.Document([ft.ListOfTables(), *tables]).write("all.pdf", attach=True)
    assert list(attached((folder / "all.pdf").read_bytes())) == ["people.csv", "people-2.csv", "table_3.csv"]
    for sheets, starts in [
        ([], ["Name", "Card", "Key"]),
        (["all"], ["Name", "Card", "Key"]),
        (["people-2"], ["Card"]),
        (["3", "1"], ["Key", "Name"]),
    ]:
        assert command("all.pdf", "-o", "again.pdf", *(f"--sheet={each}" for each in sheets)) == (0, "")
        assert [text.split()[0] for text in Pdf(folder / "again.pdf").texts] == starts
    assert "the PDF has 3 tables" in command("all.pdf", "-o", "again.pdf", "--sheet", 4)[1]


def test_the_bytes_do_not_depend_on_the_cores(folder):
    table = numbered(20_000)
    table.write("out.pdf", attach=True, pdfa_level="3a", jobs=2)
    data = (folder / "out.pdf").read_bytes()
    assert data == table.to_bytes(attach=True, pdfa_level="3a")
    assert rows_in(data)[-1] == ["R20000", "20000"]


def test_a_long_tagged_table_is_read_without_parsing_its_rows():
    data = numbered(3000).to_bytes(attach=True, tagged=True)
    with pypdf.apply_configuration(array_maximum_element_count=2000):
        assert values(ft.Table(io.BytesIO(data)))[-1] == ["R3000", "3000"]


def test_a_file_with_attachments_is_sound(people):
    ft.Table(people).write("out.pdf", attach=True, pdfa=True)
    assert tool("qpdf", "--check", "out.pdf").returncode == 0


def test_a_csv_that_changes_meanwhile_is_not_attached(people):
    def change(value):
        people.write_text(PEOPLE + "Dee,red,1,2\n")
        return value

    document = ft.Document([ft.Table(people), numbered(1, format={1: change})])
    with pytest.raises(ft.FoliotabError, match="has changed"):
        document.to_bytes(attach=True)


def test_a_document_without_tables_has_nothing_to_attach():
    with pytest.raises(ft.FoliotabError, match="no table"):
        ft.Document(["Words"]).to_bytes(attach=True)


@pytest.mark.parametrize("line", ["in.pdf", "in.pdf -o link.pdf", "link.pdf -o ./in.pdf", "- -o in.pdf"])
def test_a_pdf_is_never_written_over(line, command, folder, monkeypatch):
    assert command("in.csv", "--attach") == (0, "")
    (folder / "link.pdf").symlink_to("in.pdf")
    before = (folder / "in.pdf").read_bytes()
    with (folder / "in.pdf").open() as file:
        monkeypatch.setattr(sys, "stdin", file)
        status, error = command(*line.split())
    assert (status, "would overwrite an input" in error) == (1, True)
    assert (folder / "in.pdf").read_bytes() == before


def foreign_attachment(pdf):
    del pdf.Root.AF[0]["/foliotab_Reading"]


def other_data(pdf):
    pdf.Root.AF[0].EF.F.write(b"a,b\n1,2\n")


def unpacking_too_far(pdf):
    pdf.Root.AF[0].EF.F.write(zlib.compress(bytes(2 << 20)), filter=pikepdf.Name.FlateDecode)


def too_large(pdf):
    pdf.Root.AF[0].EF.F.Params.Size = 2 << 20


def bad_hint(pdf):
    pdf.Root.AF[0]["/foliotab_Reading"]["/delimiter"] = "abc"


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda pdf: pdf.Root.__delitem__("/AF"), "no data that foliotab attached"),
        (foreign_attachment, "no data that foliotab attached"),
        (other_data, "the attached data is damaged"),
        (unpacking_too_far, "more than 1 MB"),
        (too_large, "more than 1 MB"),
        (bad_hint, "the PDF is damaged"),
    ],
)
def test_any_other_pdf_is_refused(change, said, command, monkeypatch):
    monkeypatch.setattr(pdf_reader, "UNPACKED_LIMIT", 1 << 20)
    with pikepdf.open(io.BytesIO(ft.Table("in.csv").to_bytes(attach=True))) as pdf:
        change(pdf)
        pdf.save("other.pdf")
    status, error = command("other.pdf", "-o", "again.pdf")
    assert (status, said in error, error.count("\n")) == (1, True, 1)


def test_a_pdf_with_too_many_objects_is_refused(monkeypatch):
    monkeypatch.setattr(pdf_reader, "_MOST_OBJECTS", 100)
    with pytest.raises(ft.FoliotabError, match="or 100 objects"):
        ft.Table(io.BytesIO(numbered(50).to_bytes(attach=True, tagged=True))).to_bytes()


def test_a_pdf_that_is_cut_short_or_locked_is_refused(command, folder):
    data = ft.Table("in.csv").to_bytes(attach=True)
    (folder / "short.pdf").write_bytes(data[:-200])
    with pikepdf.open(io.BytesIO(data)) as pdf:
        pdf.save("locked.pdf", encryption=pikepdf.Encryption(user="a", owner="b"))
        pdf.save("saved.pdf", linearize=True)
    assert command("saved.pdf", "-o", "again.pdf") == (0, "")
    for name in ("short.pdf", "locked.pdf"):
        status, error = command(name, "-o", "again.pdf")
        assert (status, "damaged, or protected by a password" in error, error.count("\n")) == (1, True, 1)
