import io
import re

import pikepdf
import pytest

import foliotab as ft

from readback import Pdf, numbered, render, small_page, tool


def descendants(element):
    kids = element.get("/K", [])
    for kid in kids if isinstance(kids, pikepdf.Array | list) else [kids]:
        if isinstance(kid, pikepdf.Dictionary) and "/S" in kid:
            yield kid
            yield from descendants(kid)


@pytest.fixture
def tagged():
    rows = [
        [ft.Cell("tall", rowspan=2), ft.Text("site", link="https://example.org")],
        [ft.Cell("x", note="NOTE")],
    ]
    rows += [[f"R{n}", "two\nlines" if n == 3 else n] for n in range(30)]
    head = [[ft.Cell("Both {parts}", colspan=2)], ft.LABELS]
    table = ft.Table(
        rows,
        columns=["Key", "Value"],
        head=head,
        tail="TAIL",
        caption="A <b>",
        repeat_caption=True,
        language="de",
    )
    document = ft.Document([ft.Heading("Title & more"), table])
    page = ft.Page("300x260pt", margin="30pt", running_head="RUNNING")
    assert (
        Pdf(document.to_bytes(page=page, tagged=True)).text.split()
        == Pdf(document.to_bytes(page=page)).text.split()
    )
    return document.to_bytes(page=page, tagged=True)


def test_one_table_element_spans_all_pages(tagged):
    with pikepdf.open(io.BytesIO(tagged)) as pdf:
        root = pdf.Root
        assert (root.MarkInfo.Marked, root.Lang, pdf.open_metadata()["dc:title"]) == (
            True,
            "de",
            "Title & more",
        )
        assert [str(kid.S) for kid in root.StructTreeRoot.K.K] == ["/H1", "/Table", "/Note"]
        table = root.StructTreeRoot.K.K[1]
        assert [str(kid.S) for kid in table.K] == ["/Caption"] + ["/TR"] * 34
        heads = [kid.A for kid in descendants(table) if kid.S == "/TH"]
        assert [(each.Scope, each.get("/ColSpan")) for each in heads] == [
            ("/Column", 2),
            ("/Column", None),
            ("/Column", None),
        ]
        assert (table.K[3].K[0].A.RowSpan, len(table.K[4].K)) == (2, 1)
        (link,) = (kid for kid in descendants(table) if kid.S == "/Link")
        assert link.K[0].Obj.A.URI == "https://example.org"
        parents = pikepdf.NumberTree(root.StructTreeRoot.ParentTree)
        assert parents[int(link.K[0].Obj.StructParent)].objgen == link.objgen
        assert len(pdf.pages) > 2
        for page in pdf.pages:
            depth, marks = 0, []
            for operands, operator in pikepdf.parse_content_stream(page):
                depth += {"BDC": 1, "BMC": 1, "EMC": -1}.get(str(operator), 0)
                marks += [int(operands[1].MCID)] if str(operator) == "BDC" and "/MCID" in operands[1] else []
                assert depth or str(operator) not in ("TJ", "f")
            owners = parents[int(page.StructParents)]
            assert (depth, marks) == (0, list(range(len(owners))))
            assert all(owner.Pg.objgen == page.objgen for owner in owners)


def test_a_reader_gets_each_cell_once_and_no_furniture(tagged, tmp_path):
    (tmp_path / "t.pdf").write_bytes(tagged)
    done = tool("pdfinfo", "-struct-text", tmp_path / "t.pdf")
    texts = re.findall(r'"(.*)"', done.stdout)
    assert done.stderr == ""
    assert [text for text in texts if text.startswith("R")] == [f"R{n}" for n in range(30)]
    assert [texts.count(text) for text in ("Key", "TAIL", "RUNNING", "Both 4", "twolines")] == [1, 0, 0, 1, 1]


def test_bookmarks_a_linked_list_and_metadata():
    rows = [["a", "b", "v"], *([f"A{n // 20}", f"B{n // 10}", n] for n in range(40))]
    content = [
        ft.ListOfTables(),
        ft.PageBreak(),
        ft.Table(rows, group_by="a,b", caption="First"),
        numbered(1, caption="Second"),
    ]
    read = render(ft.Document(content), small_page(), title="T", author="Ä", keywords="k")
    with pikepdf.open(io.BytesIO(read.data)) as pdf, pdf.open_outline() as outline:
        first, second = outline.root[0].children

        def page_of(destination):
            return pikepdf.Page(destination[0]).index + 1

        assert (first.title, second.title) == ("Table 1: First", "Table 2: Second")
        assert [(each.title, [sub.title for sub in each.children]) for each in first.children] == [
            ("A0", ["B0", "B1"]),
            ("A1", ["B2", "B3"]),
        ]
        assert page_of(first.children[1].children[1].destination) == read["30"].page
        assert page_of(pdf.Root.Dests[pdf.pages[0].Annots[-1].Dest]) == read["R1"].page
        assert (pdf.docinfo.Title, pdf.docinfo.Author, pdf.docinfo.Keywords) == ("T", "Ä", "k")


def test_running_heads_name_the_group_and_the_keys_of_the_page():
    rows = [["g", "k"], *([f"G{n // 15}" + " long" * 99 * (n > 29), f"K{n}"] for n in range(31))]
    page = small_page(300, margin="30pt", running_head=["{first_key}..{last_key}", "{group}"])
    pdf = render(ft.Table(rows, group_by="g"), page)
    for part in pdf.report.parts:
        first, last = part.first_row - 1, part.last_row - 1
        assert pdf.on_page(part.page).startswith(f"K{first}..K{last} G{first // 15}")
    assert pdf.overlaps() == []


def test_an_index_that_waits_on_disk_gives_the_same_file(monkeypatch):
    held = numbered(600).to_bytes(page=small_page(running_foot="{page}/{pages}"), tagged=True)
    monkeypatch.setattr("foliotab.writers.pdf.cross_references._HELD_ENTRIES", 16)
    assert numbered(600).to_bytes(page=small_page(running_foot="{page}/{pages}"), tagged=True) == held


def test_a_long_table_has_all_its_rows_as_children():
    with pikepdf.open(io.BytesIO(numbered(9000).to_bytes(tagged=True))) as pdf:
        (table,) = pdf.Root.StructTreeRoot.K.K
        assert [row.S for row in table.K] == ["/TR"] * 9001
