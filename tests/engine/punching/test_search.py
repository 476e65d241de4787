from itertools import product

import pytest
from hypothesis import given, settings

from apps.engine.api import calculate
from apps.engine.design.punching import anchor_positions, find_layout
from tests.engine.punching.columns import BARE, ROUND, columns

THIN = {**BARE, "h0_mm": 140, "recess_mm": 25, "column_x_mm": 200, "column_y_mm": 200}


def passing_layouts(case, fewer_than):
    """Every layout on the 10 mm grid, through the whole calculation."""
    for anchor, rays, rows in product(("M16", "M20"), range(2, 49), range(2, 21)):
        layout = {"anchor": anchor, "rays": rays, "rows": rows, "first_row_mm": 50, "row_spacing_mm": 70}
        if rays * rows < 2 * fewer_than and len(anchor_positions(case | layout)) < fewer_than:
            for layout["first_row_mm"], layout["row_spacing_mm"] in product(range(50, 111, 10), range(70, 111, 10)):
                if calculate(case | layout).ok:
                    yield dict(layout)


@pytest.mark.parametrize(
    "changes",
    [
        {"position": "corner", "force_kn": 60},
        {"position": "edge", "force_kn": 110, "overhang_x_mm": 50, "openings": "D100 @ 500/0"},
        {**ROUND, "column_diameter_mm": 200, "force_kn": 200, "moment_x_knm": 5},
    ],
)
def test_exhaustive_search_finds_nothing_with_fewer_anchors(changes):
    case = THIN | changes
    found = find_layout(case)
    layouts = list(passing_layouts(case, found.anchors + 1))
    assert found.inputs in layouts
    assert min(len(anchor_positions(case | layout)) for layout in layouts) == found.anchors


@settings(max_examples=20)
@given(columns(anchors=False))
def test_a_layout_that_is_found_passes_every_check(case):
    case = {**case, "h0_mm": 150 + case["h0_mm"] // 4, "preload_kn": None}
    factor = 1.4 / calculate(case).values["utilisation_unstrengthened"]
    case |= {name: factor * case.get(name, 0) for name in ("force_kn", "moment_x_knm", "moment_y_knm", "relief_kpa")}
    found = find_layout(case)
    if found.inputs is None:
        assert "No layout can pass" in str(found.summary)
    else:
        result = calculate(case | found.inputs)
        assert result.ok
        assert result.values["anchors"] == found.anchors


def test_the_search_keeps_to_an_anchor_that_is_named():
    assert {find_layout({**BARE, "anchor": anchor}).inputs["anchor"] for anchor in ("M16", "M20")} == {"M16", "M20"}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"force_kn": 600}, "needs no anchors"),
        ({"force_kn": 1300}, "at most double"),
        ({"preload_kn": 500}, "carries at most 387 kN"),
        ({"h0_mm": 600, "force_kn": 3000}, "drill height to 565 mm"),
        ({"h0_mm": 100, "force_kn": 250}, "too thin"),
        ({"recess_mm": 200}, "cannot carry 323 kN"),
    ],
)
def test_the_search_says_why_there_is_no_layout(changes, words):
    found = find_layout(BARE | changes)
    assert found.inputs is None
    assert words in str(found.summary)
