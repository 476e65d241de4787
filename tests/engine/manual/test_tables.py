"""Every printed cell of the Hilti manual's tables 3.3 and 3.5."""

import csv
from pathlib import Path

import pytest

from apps.engine.api import calculate

DIAMETERS = (10, 12, 14, 16, 20, 25, 28, 32, 36, 40)
# Line 8 of each table.
EDGES = {"3.3a": (45, 45, 50, 55, 65, 80), "3.3b": (50, 60, 70, 80, 100, 125, 125, 150, 150, 150)}
ROW_SPACINGS = (180, 220, 260, 290, 360, 450, 540, 600, 650, 720)
# Line 9, in cm.
YIELD_DEPTHS = {
    "3.3a": (22, 29, 37, 44, 61, 90),
    "3.3b": (18, 21, 25, 28, 38, 56, 69, 75, 93, 113),
    "3.5a": (22, 29, 37, 44, 61, 90),
    "3.5b": (16, 19, 22, 25, 31, 39, 50, 67, 87, 110),
}

with (Path(__file__).parent.parent / "cases" / "manual-tables.csv").open(encoding="utf-8") as file:
    ROWS = list(csv.DictReader(file))


def cell(table, diameter_mm, **more):
    column = DIAMETERS.index(diameter_mm)
    if table in EDGES:
        place = {"kind": "splitting", "edge_mm": EDGES[table][column], "spacing_mm": 2 * EDGES[table][column]}
    else:
        place = {"kind": "bar-row", "spacing_mm": ROW_SPACINGS[column]}
    mortar = "hit-hy-150" if table.endswith("a") else "hit-re-500"
    return calculate({**place, "mortar": mortar, "concrete": "C20/25", "diameter_mm": diameter_mm, **more})


@pytest.mark.parametrize(("table", "count"), [("3.3a", 55), ("3.3b", 73), ("3.5a", 55), ("3.5b", 61)])
def test_every_printed_resistance_is_met_to_a_quarter_of_a_percent(table, count):
    printed = {
        (diameter, int(row["depth_mm"])): float(row[str(diameter)])
        for row in ROWS
        for diameter in DIAMETERS
        if row["table"] == table and row[str(diameter)]
    }
    found = {key: cell(table, key[0], depth_mm=key[1]).values["resistance_kn"] for key in printed}
    assert found == pytest.approx(printed, rel=0.0025)
    assert len(printed) == count


@pytest.mark.parametrize("table", YIELD_DEPTHS)
def test_the_depth_that_yields_the_bar_rounds_to_the_printed_one(table):
    printed = YIELD_DEPTHS[table]
    found = [round(cell(table, diameter).values["drill_depth_mm"] / 10) for diameter in DIAMETERS[: len(printed)]]
    assert found == list(printed)
