"""A ledger by account, with subtotals and totals carried from page to page."""

import csv
import sys
from pathlib import Path

import foliotab as ft

with Path(__file__).with_name("ledger.csv").open(newline="") as file:
    entries = sorted(csv.DictReader(file), key=lambda entry: entry["Account"])

table = ft.Table(
    entries,
    caption="Ledger, first half of 2026",
    repeat_caption=True,
    group_by="Account",
    group_start_rows=2,
    total="Amount",
    format={"Amount": ",.2f"},
    negative_color="#a02020",
    width="100%",
)
table.write(sys.argv[1] if len(sys.argv) > 1 else "ledger.pdf", page=ft.Page("a5", margin="15mm,10mm"))
