"""A price list with a picture in each row. The pictures are drawn here."""

import sys

from PIL import Image, ImageDraw

import foliotab as ft

COLORS = {"Black": "#222222", "Brick red": "#b5442e", "Moss green": "#5d7b3a", "Sky blue": "#4f93c9"}
TYRES = {"City": (28, 24.9, 640), "Touring": (37, 32.5, 790), "Mountain": (57, 109, 1120)}


def picture(name, color, thickness):
    image = Image.new("RGBA", (300, 300))
    ImageDraw.Draw(image).ellipse((0, 0, 299, 299), outline=color, width=thickness)
    return ft.Image(image, height="9mm", alt=f"A {name.lower()} tyre")


rows = [
    [kind, picture(name, color, width), f"{name}, {width} mm wide", grams, price + 2 * (name != "Black")]
    for kind, (width, price, grams) in TYRES.items()
    for name, color in COLORS.items()
]
table = ft.Table(
    rows,
    columns=[
        "Kind",
        "",
        "Tyre",
        ft.Column("Weight", format='#,##0 "g"'),
        ft.Column("Price", format="€{:,.2f}"),
    ],
    heading="Tyres, spring 2026",
    group_by="Kind",
    valign="middle",
    last_notes="Prices include tax and fitting.",
    width="100%",
)
table.write(sys.argv[1] if len(sys.argv) > 1 else "prices.pdf", page=ft.Page("a5", margin="15mm"))
