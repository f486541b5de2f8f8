"""Distances between cities as a matrix, whose long labels are turned over narrow columns."""

import sys
from math import acos, cos, radians, sin

import foliotab as ft

CITIES = {
    "Amsterdam": (52.37, 4.90), "Athens": (37.98, 23.73), "Bratislava": (48.15, 17.11),
    "Copenhagen": (55.68, 12.57), "Frankfurt am Main": (50.11, 8.68), "Kraków": (50.06, 19.94),
    "Lisbon": (38.72, -9.14), "Luxembourg": (49.61, 6.13), "Reykjavík": (64.15, -21.94),
    "Santiago de Compostela": (42.88, -8.54), "Stockholm": (59.33, 18.07), "Zürich": (47.38, 8.54),
}  # fmt: skip


def kilometres(one, other):
    (north, east), (other_north, other_east) = (map(radians, CITIES[city]) for city in (one, other))
    cosine = sin(north) * sin(other_north) + cos(north) * cos(other_north) * cos(east - other_east)
    return round(6371 * acos(cosine), -1)


table = ft.Table(
    [[city, *(None if city == other else kilometres(city, other) for other in CITIES)] for city in CITIES],
    columns=["", *CITIES],
    caption="Distances as the crow flies, to the nearest 10 km",
    rotate_heads=45,
    missing="–",
    theme="striped",
)
table.write(sys.argv[1] if len(sys.argv) > 1 else "matrix.pdf")
