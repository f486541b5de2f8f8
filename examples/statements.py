"""A statement for each account from one unsorted file, with a letterhead and a carried balance."""

import sys
from pathlib import Path

from PIL import Image, ImageDraw

import foliotab as ft

wheels = Image.new("RGBA", (520, 240))
for left in (10, 290):
    ImageDraw.Draw(wheels).ellipse((left, 10, left + 220, 230), outline="#1d4e89", width=28)

table = ft.Table(
    Path(__file__).with_name("bookings.csv"),
    heading="Statement of account {value}",
    first_head="{Name}, first quarter of 2026",
    select="Booked,Details,Amount,Balance",
    sort="Booked",
    total={"Balance": "last"},
    format={"Booked": "%d %b", "Amount": ",.2f", "Balance": ",.2f"},
    negative_color="#a02020",
    words={"total": "Closing balance"},
    width="100%",
)
letterhead = [ft.Image(wheels, height="11mm", alt="Two wheels"), "Bicycle Cooperative\nPrinted {today}"]
page = ft.Page("a5", margin="15mm", first_running_head=letterhead, running_head=["{Name}", "Account {value}"])
table.write(sys.argv[1] if len(sys.argv) > 1 else "statement-{}.pdf", page=page, split_by="Account")
