"""Fields in texts, and the page around a table."""

import pikepdf
import pytest
from PIL import Image

import foliotab as ft

from readback import Pdf, numbered, placed_pictures, render, small_page


@pytest.fixture(autouse=True)
def _last_of_january(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1769817600")


@pytest.mark.parametrize(("locale", "today"), [(None, "2026-01-31"), ("de", "31.01.2026")])
def test_each_text_of_a_batch_names_its_value_its_first_row_and_the_day(locale, today, folder):
    rows = [["id", "Name"], ["7", "Zoë {page}"], ["8", "other"], ["7", "later"]]
    places = ["heading", "caption", "first_head", "last_tail", "notes", "last_notes"]
    texts = {name: f"{name} {{value}} {{Name}} {{today}}" for name in [*places, "running_head", "title"]}
    table = ft.Table(rows, locale=locale, **{name: texts[name] for name in places})
    page = ft.Page(running_head=texts["running_head"])
    report = table.write("f-{}.pdf", page=page, title=texts["title"], split_by="id")
    assert not report.warnings
    for name in [*places, "running_head"]:
        assert f"{name} 7 Zoë {{page}} {today}" in Pdf("f-7.pdf").text
    with pikepdf.open("f-8.pdf") as pdf:
        assert pdf.docinfo.Title == f"title 8 other {today}"


def test_a_near_miss_names_the_field_and_other_braces_stay():
    page = ft.Page(running_foot="{pgae} {x} {{today}}")
    pdf = render(numbered(2, caption="The set {1, 2}"), page, warnings=1)
    assert "{page}" in str(pdf.report.warnings[0])
    assert "The set {1, 2}" in pdf.text
    assert "{pgae} {x} {today}" in pdf.text


@pytest.mark.parametrize("option", ["caption", "first_head"])
@pytest.mark.parametrize(("count", "breaks"), [(3, False), (30, True)])
def test_text_that_shows_only_if_the_table_breaks(option, count, breaks):
    pdf = render(numbered(count, **{option: "Dados {if_broken:(continua)}"}), small_page())
    assert "Dados" in pdf.on_page(1)
    assert ("(continua)" in pdf.on_page(1), "if_broken" in pdf.text) == (breaks, False)


def test_a_letterhead_stands_on_the_first_page_and_gets_its_room(folder, command):
    Image.new("RGB", (300, 120), "navy").save("logo.png")
    head = ["--first-running-head", "{image:logo.png}", "--first-running-head", "Firm\nStreet\nTown\nLand"]
    assert command("in.csv", *head, "--first-running-foot", "", "--running-head", "Later") == (0, "")
    pdf = Pdf("in.pdf")
    assert [word.page for word in pdf.all("Later")] == [word.page for word in pdf.all("Page")] == [2, 3]
    assert 0 < pdf["Firm"].top < pdf["Land"].bottom < pdf.all("Key")[0].top
    assert [number for number, *_ in placed_pictures("in.pdf")] == [1]


def test_a_spacer_moves_what_follows_by_its_length():
    def top(*between):
        return render(ft.Document([ft.Paragraph("Above"), *between, numbered(1)]))["Key"].top

    assert top(ft.Spacer("72pt")) - top(ft.Spacer("12pt")) == pytest.approx(60, abs=0.01)
    assert top(ft.Spacer("72pt")) > top() + 50


def test_a_spec_file_has_pictures_spacers_and_the_new_options(folder, command):
    Image.new("RGB", (30, 12), "navy").save("logo.png")
    blocks = ['image = "logo.png"\nwidth = "2cm"\nalt = "Logo"', 'spacer = "1cm"']
    blocks += ['input = "in.csv"\nheading = "H"\nsort = "Value:desc"\ntotal = { Value = "max" }']
    blocks[-1] += '\nrotate_heads = 90\nfont = "mono"'
    text = 'output = "out.pdf"\nfirst_running_head = "First"\n'
    (folder / "s.toml").write_text(text + "".join(f"[[content]]\n{block}\n" for block in blocks))
    assert command("--spec", "s.toml") == (0, "")
    options = {"heading": "H", "sort": "Value:desc", "total": {"Value": "max"}, "rotate_heads": 90}
    content = [ft.Image("logo.png", width="2cm", alt="Logo"), ft.Spacer("1cm")]
    document = ft.Document([*content, ft.Table("in.csv", font="mono", **options)])
    assert document.to_bytes(page=ft.Page(first_running_head="First")) == (folder / "out.pdf").read_bytes()


def test_flowables_number_their_captions_in_order(folder):
    from reportlab.platypus import SimpleDocTemplate

    first = numbered(1, caption="One").flowable()
    bare = numbered(1).flowable(after=first)
    second = numbered(1, caption="Two").flowable(after=bare)
    SimpleDocTemplate("s.pdf").build([first, bare, second])
    assert all(caption in Pdf("s.pdf").text for caption in ("Table 1: One", "Table 2: Two"))
