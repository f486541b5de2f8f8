"""A clinical listing of made-up laboratory values: two levels of groups, notes, and panels."""

import random
import sys

import foliotab as ft

TESTS = {
    "Haematology": {
        "Hb\ng/L": 140,
        "WBC\n10⁹/L": 7,
        "RBC\n10¹²/L": 4.8,
        "Platelets\n10⁹/L": 260,
        "MCV\nfL": 90,
    },
    "Liver": {"ALT\nU/L": 25, "AST\nU/L": 24, "ALP\nU/L": 80, "GGT\nU/L": 30, "Bilirubin\nµmol/L": 11},
    "Chemistry": {
        "Sodium\nmmol/L": 140,
        "Potassium\nmmol/L": 4.2,
        "Urea\nmmol/L": 5,
        "Creatinine\nµmol/L": 80,
    },
}
HIGH = ft.Note("More than 15% above the usual value.")


def visits():
    chance = random.Random(3)
    for arm, subjects in {"Placebo": range(101, 106), "Active, 10 mg": range(201, 206)}.items():
        for subject in subjects:
            for visit in ("Screening", "Week 2", "Week 4", "Week 8"):
                row = {"Arm": arm, "Subject": str(subject), "Visit": visit}
                for name, usual in (test for tests in TESTS.values() for test in tests.items()):
                    value = chance.gauss(usual, usual * 0.07)
                    row[name] = ft.Cell(f"{value:.1f}", note=HIGH) if value > usual * 1.15 else f"{value:.1f}"
                yield row


table = ft.Table(
    visits(),
    caption="Laboratory values by visit",
    caption_label="Listing",
    repeat_caption=True,
    spanner={title: list(tests) for title, tests in TESTS.items()},
    group_by=["Arm", "Subject"],
    keep_groups=True,
    keys="Visit",
    font_size=9,
    width="100%",
    notes="All values are made up.",
)
table.write(
    sys.argv[1] if len(sys.argv) > 1 else "listing.pdf", page=ft.Page("a5", landscape=False, margin="15mm")
)
