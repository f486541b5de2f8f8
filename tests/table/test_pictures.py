import io
import shutil

import pandas
import pikepdf
import pytest
from PIL import Image, ImageOps

import foliotab as ft

from readback import Pdf, placed_pictures, render, small_page, tool

RED, BLUE = (255, 0, 0), (0, 0, 255)


def flag(size=(80, 40), mode="RGB"):
    """Blue, with its top left quarter red."""
    image = Image.new("RGB", size, BLUE)
    image.paste(RED, (0, 0, size[0] // 2, size[1] // 2))
    return image.convert(mode)


def red_corners(image):
    corners = [(x * image.width // 4, y * image.height // 4) for y in (1, 3) for x in (1, 3)]
    return [image.getpixel(corner)[0] > 128 for corner in corners]


def stored(data):
    with pikepdf.open(io.BytesIO(data)) as pdf:
        images = [each for each in pdf.objects if isinstance(each, pikepdf.Stream)]
        return [each.read_raw_bytes() for each in images if each.get("/Subtype") == "/Image"]


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("kind", ["jpg", "png"])
def test_a_picture_is_turned_as_pillow_turns_it(kind, orientation, folder):
    exif = Image.Exif()
    exif[0x0112] = orientation
    flag().save(f"p.{kind}", exif=exif)
    with Image.open(f"p.{kind}") as image:
        expected = ImageOps.exif_transpose(image)
    ((_, _, shown),) = placed_pictures(ft.Table([["p"], [ft.Image(f"p.{kind}", width="60pt")]]).to_bytes())
    assert red_corners(shown) == red_corners(expected)
    assert shown.width / shown.height == pytest.approx(expected.width / expected.height, rel=0.05)


@pytest.mark.parametrize("mode", ["RGB", "CMYK"])
def test_a_jpeg_is_stored_once_and_as_it_is(mode, folder):
    flag(mode=mode).save("p.jpg")
    shutil.copy("p.jpg", "same.jpg")
    data = ft.Table([["p"], *[["p.jpg"], ["same.jpg"]] * 20], format={"p": "image"}).to_bytes()
    assert stored(data) == [(folder / "p.jpg").read_bytes()]
    assert [red_corners(shown) for *_, shown in placed_pictures(data)] == [[True, False, False, False]] * 40


def test_a_fill_shows_through_what_is_transparent():
    cell = ft.Cell(ft.Image(Image.new("RGBA", (20, 20), (0, 0, 255, 0))), fill="#ff0000")
    ((_, _, shown),) = placed_pictures(ft.Table([["p"], [cell]]).to_bytes())
    assert shown.getpixel((5, 5)) == RED


@pytest.mark.parametrize("size", [(4000, 3000), (4000, 100), (100, 4000)])
@pytest.mark.parametrize("sizes", [{}, {"width": "1000pt"}, {"height": "1000pt"}])
def test_a_picture_of_any_shape_stays_in_its_frame_and_in_proportion(size, sizes):
    rows = [["name", "p"], *[["x", ft.Image(flag(size, "L"), **sizes)]] * 2]
    pdf = render(ft.Table(rows), small_page())
    assert len(placed_pictures(pdf.data)) == 2
    for _, (left, top, right, bottom), _ in placed_pictures(pdf.data):
        assert 10 <= left < right <= 290 and 10 <= top < bottom <= 190
        assert (right - left) / (bottom - top) == pytest.approx(size[0] / size[1], rel=0.02)


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("none.png", "no such file"),
        ("cut.png", "truncated"),
        ("../outside.png", "outside the input's folder"),
        ("link.png", "outside the input's folder"),
        ("https://example.org/p.png", "nothing is fetched"),
    ],
)
def test_a_picture_that_cannot_be_used_is_named_with_its_row(name, reason, folder, command):
    (folder / "data").mkdir()
    for path in ("outside.png", "data/good.png"):
        flag((400, 300)).save(path)
    (folder / "data/link.png").symlink_to(folder / "outside.png")
    (folder / "data/cut.png").write_bytes((folder / "outside.png").read_bytes()[:-300])
    (folder / "data/p.csv").write_text(f"k,photo\na,good.png\nb,{name}\nc,\n")
    status, said = command("data/p.csv", "--format", "photo=image", "-o", "p.pdf")
    assert status == 0
    assert all(part in said for part in (name, reason, "row 2"))
    assert len(placed_pictures("p.pdf")) == 1
    if "outside" in reason:
        assert command("data/p.csv", "--format", "photo=image", "--outside-pictures", "-o", "p.pdf") == (
            0,
            "",
        )
        assert len(placed_pictures("p.pdf")) == 2


def test_a_picture_with_too_many_pixels_is_left_out(folder):
    Image.new("1", (9000, 9000)).save("huge.png")
    pdf = render(ft.Table([["p"], [ft.Image("huge.png")]]), warnings=1)
    assert "80,000,000 pixels" in str(pdf.report.warnings[0])


def test_a_data_frame_may_hold_pictures_and_styled_text():
    frame = pandas.DataFrame({"a": [ft.Image(flag()), ft.Text("bold", bold=True)], "b": [flag(), None]})
    pdf = render(ft.Table(frame, format={"b": "image"}))
    assert (pdf.text, len(placed_pictures(pdf.data))) == ("a b bold Page 1 of 1", 2)


def test_a_tagged_picture_has_its_alt():
    data = ft.Table([["p"], [ft.Image(flag(), alt="A (flag) ü")]]).to_bytes(tagged=True)
    with pikepdf.open(io.BytesIO(data)) as pdf:
        elements = [each for each in pdf.objects if isinstance(each, pikepdf.Dictionary)]
        assert [str(each.Alt) for each in elements if each.get("/S") == "/Figure"] == ["A (flag) ü"]


def test_pictures_in_a_flowable_in_png_and_in_latex(folder):
    from reportlab.platypus import SimpleDocTemplate

    table = ft.Table([["name", "p"], ["flag", ft.Image(flag(), width="60pt")]])
    SimpleDocTemplate("story.pdf").build([table.flowable()])
    table.write("page.png")
    with Image.open("page.png") as page:
        assert {RED, BLUE} <= {color for _, color in page.convert("RGB").getcolors(1 << 24)}
    table.write("source.tex", standalone=True, latex_package="longtable")
    assert tool("pdflatex", "-interaction=nonstopmode", "source.tex").returncode == 0
    for name in ("story.pdf", "source.pdf"):
        ((_, _, shown),) = placed_pictures(name)
        assert (red_corners(shown), shown.width) == ([True, False, False, False], pytest.approx(60, abs=1))
        assert "flag" in Pdf(name).text
