"""Punching against hand calculations."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from apps.engine.api import Refused, as_built, calculate, specify
from apps.engine.design.punching import anchor_positions
from tests.engine.arithmetic import assert_sound, failing, notices, verdicts
from tests.engine.punching.columns import BARE, CLASSES, ROUND, STRENGTHENED, columns

UTILISATIONS = ("utilisation_unstrengthened", "utilisation_inner", "utilisation_outer")


@pytest.mark.parametrize(
    ("changes", "u1_mm", "u2_mm"),
    [
        ({}, 2560, 2 * math.pi * 700),
        (ROUND, 640 * math.pi, 2 * math.pi * 700),
        ({"column_x_mm": 800}, 3360, 2 * math.pi * 700 + 800),
        ({"position": "edge"}, 1680, math.pi * 700 + 400),
        ({"position": "edge", "column_y_mm": 800}, 2080, math.pi * 700 + 800),
        ({"position": "edge", **ROUND}, 320 * math.pi + 400, math.pi * 700 + 400),
        ({"position": "edge", "overhang_x_mm": 100}, 1880, math.pi * 700 + 600),
        ({"position": "edge", "overhang_x_mm": 6000}, 2560, 2 * math.pi * 700),
        ({"position": "corner"}, 1040, math.pi * 350 + 400),
        ({"position": "corner", "overhang_y_mm": 6000}, 1680, math.pi * 700 + 400),
        ({"openings": "200x400 @ 900/0"}, 2560 - 160, 700 * (2 * math.pi - 2 * math.atan(0.25))),
        ({"openings": "200x400 @ -1990/0", "thickness_mm": 280}, 2560, 2 * math.pi * 700),
        ({"openings": "200x376 @ -1980/0", "thickness_mm": 280}, 2560 - 64, 700 * (2 * math.pi - 2 * math.atan(0.1))),
    ],
)
def test_contour_lengths(changes, u1_mm, u2_mm):
    values = calculate(STRENGTHENED | changes).values
    assert (values["u1_mm"], values["u2_mm"]) == pytest.approx((u1_mm, u2_mm))


@pytest.mark.parametrize(
    ("changes", "area_m2"),
    [
        ({}, 0.88**2),
        ({"position": "corner", "overhang_x_mm": 100}, 0.74 * 0.64),
        (ROUND, math.pi * 0.44**2),
        # A circle less the segment beyond a chord at half its radius.
        ({**ROUND, "position": "edge", "overhang_x_mm": 20}, 0.44**2 * (2 * math.pi / 3 + math.sqrt(3) / 4)),
        ({"openings": "200x100 @ 440/0"}, 0.88**2 - 0.01),
    ],
)
def test_relief_acts_on_the_slab_within_h0_of_the_column(changes, area_m2):
    assert calculate({**BARE, "relief_kpa": 100, **changes}).values["net_force_kn"] == pytest.approx(
        800 - 100 * area_m2
    )


@pytest.mark.parametrize(
    ("moments", "utilisation"),
    [
        ({}, 1.2401),  # 800 / 645.1; W = 4/3 × 640² gives M_ult = 137.6 kNm
        ({"moment_x_knm": 40}, 1.2401 + 0.1453),
        ({"moment_x_knm": -40, "moment_y_knm": 80}, 1.2401 + 3 * 0.1453),
        ({"moment_y_knm": 4000}, 2 * 1.2401),
    ],
)
def test_moments_add_at_most_as_much_as_the_force(moments, utilisation):
    assert calculate(BARE | moments).values["utilisation_unstrengthened"] == pytest.approx(utilisation, abs=2e-4)


@pytest.mark.parametrize(
    ("changes", "governs", "force_kn"),
    [
        ({}, "F_pul", 15.44),  # l_inf = 56.6 mm
        ({"first_row_mm": 380}, "F_bond", 9.952),  # l_sup = 70.7 mm
        ({"h0_mm": 550, "first_row_mm": 480}, "F_R", 56.28),
    ],
)
def test_each_failure_of_an_anchor_can_govern(changes, governs, force_kn):
    result = calculate({**STRENGTHENED, "rows": 1, **changes})
    assert next(step.governed for step in result.steps if step.symbol == "F_sw,1").startswith(governs)
    assert result.values["fsw_kn"] == pytest.approx(12 * force_kn * math.sqrt(0.5), rel=0.001)


@pytest.mark.parametrize("first_row_mm", [100, 480])
def test_an_anchor_that_misses_the_crack_carries_nothing(first_row_mm):
    assert calculate({**STRENGTHENED, "rows": 1, "first_row_mm": first_row_mm}).values["fsw_kn"] == 0


def test_relief_for_the_outer_contour_acts_on_all_inside_it():
    found = calculate({**STRENGTHENED, "relief_kpa": 100}).values["utilisation_outer"]
    assert found == pytest.approx((800 - 100 * math.pi * 0.7**2) / (1.05 * 2 * math.pi * 0.7 * 240))


def test_anchors_count_for_no_more_than_the_concrete():
    values = calculate({**STRENGTHENED, "rays": 32}).values
    assert values["fsw_kn"] > values["fb_kn"]
    assert values["utilisation_inner"] == pytest.approx(800 / (2 * 645.12))


THICK = {"h0_mm": 500, "anchor": "M20", "rays": 20, "first_row_mm": 300, "row_spacing_mm": 200}


@pytest.mark.parametrize(
    ("changes", "checks"),
    [
        ({}, set()),
        ({"force_kn": 1050}, {"inner"}),
        ({"force_kn": 1100, "rays": 20, "rows": 2}, {"outer"}),
        ({"force_kn": 1300, "rays": 24, "rows": 5}, {"inner", "upper-limit"}),
        ({"rays": 10}, {"minimum"}),
        ({"preload_kn": 387}, set()),  # 0.6 × 645.1
        ({"preload_kn": 388}, {"preload"}),
        ({"preload_kn": 387, "moment_x_knm": 10}, {"preload"}),
        ({"first_row_mm": 181}, {"first-row"}),
        ({"row_spacing_mm": 181, "rays": 20}, {"row-spacing"}),
        ({**THICK, "row_spacing_mm": 301}, {"row-spacing"}),
        ({"rows": 1, "rays": 32, "force_kn": 700}, {"rows"}),
        ({**THICK, **ROUND, "rays": 7, "rows": 6, "first_row_mm": 200, "row_spacing_mm": 100}, {"ray-angle"}),
        ({"column_x_mm": 250, "column_y_mm": 1400, "rays": 20}, {"tangential"}),
        ({**THICK, "h0_mm": 570}, {"length"}),
        ({"row_spacing_mm": 77}, {"clearance"}),
        ({"rays": 48}, {"clearance"}),
        ({**THICK, "position": "edge", "column_x_mm": 150, "rays": 13, "force_kn": 300}, {"break-out"}),
        ({"rows": 16, "thickness_mm": 280, "openings": "D100 @ 2000/0"}, {"far-openings"}),
    ],
)
def test_each_check_fails_where_it_should(changes, checks):
    assert failing(calculate(STRENGTHENED | changes)) == checks


@pytest.mark.parametrize(
    ("changes", "u3_mm"),
    [
        ({"position": "edge", "overhang_x_mm": 120}, None),
        ({"position": "edge", "overhang_x_mm": 6000}, math.pi * 700 + 2 * 320 + 1400),
        ({"position": "corner", "overhang_x_mm": 6000, "overhang_y_mm": 6000}, math.pi * 350 + 2 * 320 + 2 * 1020),
        ({"position": "corner", "overhang_y_mm": 6000}, math.pi * 350 + 200 + 320 + 900),
    ],
)
def test_an_overhang_has_no_anchors_so_a_contour_closes_behind_the_column(changes, u3_mm):
    steps = {step.symbol: step.result for step in calculate(STRENGTHENED | changes).steps}
    assert steps.get("u_3") == pytest.approx(u3_mm)


def test_a_slab_can_fail_behind_the_column_alone():
    corner = {"position": "corner", "overhang_x_mm": 6000, "overhang_y_mm": 6000, "force_kn": 900}
    found = verdicts(calculate(STRENGTHENED | corner))
    assert (found["inner"], found["outer"], found["behind"]) == (True, True, False)


def test_the_load_during_the_work_is_not_checked_unless_given():
    assert verdicts(calculate(STRENGTHENED))["preload"] is None


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, "fitted to its two examples"),
        ({}, "read as F_sw ≥ 0.5 F_b"),
        ({"column_x_mm": 500}, "oblong column"),
        ({"position": "edge", "overhang_x_mm": 6000}, "behind the column"),
        ({"openings": "D100 @ 5000/0"}, "every opening counts"),
        ({"openings": "D100 @ 5000/0", "thickness_mm": 280}, "ignored: no. 1"),
        ({"h0_mm": 250}, "354 mm long, but the stock M16 anchor is 350 mm"),
        ({"drill_height_mm": 220}, "less than h0"),
        (THICK, "may meet"),
    ],
)
def test_decisions_reach_the_engineer(changes, words):
    assert words in notices(calculate(STRENGTHENED | changes))


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"concrete": "C25/30"}, "concrete"),
        ({"column_y_mm": None}, "column_y_mm"),
        ({"column_diameter_mm": 400}, "column_diameter_mm"),
        ({"overhang_x_mm": 100}, "overhang_x_mm"),
        ({"position": "edge", "overhang_y_mm": 100}, "overhang_y_mm"),
        ({"thickness_mm": 240}, "thickness_mm"),
        ({"drill_height_mm": 243}, "drill_height_mm"),
        ({"relief_kpa": 1100}, "relief_kpa"),
        ({"rows": None}, "rows"),
        ({"anchor": None}, "anchor"),
        ({"openings": "D100 @ 240/0"}, "openings"),
        ({"openings": "2000x50 @ 0/0"}, "openings"),
        ({"position": "edge", "openings": "D100 @ -600/0"}, "openings"),
        ({"position": "corner", "openings": "100x3000 @ 300/0; 3000x100 @ 0/300"}, "openings"),
    ],
)
def test_impossible_input_is_refused_by_its_field(changes, field):
    with pytest.raises(Refused) as refusal:
        calculate(STRENGTHENED | changes)
    assert refusal.value.field == field


def test_anchors_are_numbered_ray_by_ray_at_their_clear_distance_from_the_column():
    anchors = anchor_positions({**STRENGTHENED, "position": "corner", "rays": 3, "rows": 2})
    assert [tuple(anchor) for anchor in anchors] == [
        (0, 1, 1, 380, 0, 180),
        (1, 1, 2, 480, 0, 280),
        (2, 2, 1, 327.3, 327.3, 180),
        (3, 2, 2, 398, 398, 280),
        (4, 3, 1, 0, 380, 180),
        (5, 3, 2, 0, 480, 280),
    ]
    assert anchor_positions(BARE) == []


def test_a_ray_in_the_shadow_of_an_opening_gets_no_anchors_and_carries_nothing():
    case = {**STRENGTHENED, "openings": "D200 @ 0/900"}
    assert {anchor.ray for anchor in anchor_positions(case)} == set(range(1, 13)) - {4}
    assert calculate(case).values["fsw_kn"] == pytest.approx(calculate(STRENGTHENED).values["fsw_kn"] * 11 / 12)


def test_the_sheet_has_the_head_and_the_torque_and_needs_a_stated_test_load():
    spec, _ = specify(STRENGTHENED, {"test_load_kn": 30})
    assert (spec.anchor_type, spec.depth_mm, spec.drill_mm, spec.torque_nm) == ("hza-p", 340, 22, 100)
    assert (spec.head.size, spec.head.counterbore_mm, spec.head.washer_mm, spec.overhead) == ("M16", 55, 52, True)
    assert not specify({**STRENGTHENED, "member": "foundation"}, {"test_load_kn": 30}).spec.overhead
    with pytest.raises(Refused, match="must state the test load"):
        specify(STRENGTHENED, {})
    with pytest.raises(Refused, match="no anchors to install"):
        specify({**BARE, "force_kn": 100}, {"test_load_kn": 30})


def built(depths_mm, **changes):
    """The column with 16 rays of 3, but for the anchors named: a depth of None is a missing anchor."""
    case = {**STRENGTHENED, "rays": 16, **changes}
    installed = dict.fromkeys(range(48), 340) | depths_mm
    spec, _ = specify(case, {"test_load_kn": 30})
    return as_built(case, spec, installed={index: depth for index, depth in installed.items() if depth})


def test_a_column_built_as_drawn_gives_the_design_again():
    assert built({}).result.values == calculate({**STRENGTHENED, "rays": 16}).values
    assert built({0: 400}).result.values == built({}).result.values


def test_a_shallow_anchor_counts_at_its_real_depth():
    # The third row's bond governs: 2.8 × π × 16 × 19.4 mm lost, at 45°.
    lost_kn = built({}).result.values["fsw_kn"] - built({2: 320}).result.values["fsw_kn"]
    assert lost_kn == pytest.approx(1.932, abs=0.002)
    assert built({2: 320}).adequate


@pytest.mark.parametrize("depth_mm", [None, 300])
def test_a_missing_or_much_too_shallow_outer_anchor_pulls_in_the_outer_contour(depth_mm):
    assert built({2: depth_mm}).result.values["u2_mm"] == pytest.approx(2 * math.pi * 600)
    assert failing(built({2: depth_mm}, force_kn=1000).result) == {"outer"}


@pytest.mark.parametrize(
    ("missing", "checks"),
    [
        ([0], {"first-row"}),
        ([1], {"row-spacing"}),
        ([3, 4, 5], {"tangential"}),
        ([3, 4, 5, 6, 7, 8], {"tangential", "ray-angle"}),
        (range(48), {"inner", "outer", "minimum", "rows", "ray-angle"}),
    ],
)
def test_missing_anchors_break_the_detailing(missing, checks):
    assert failing(built(dict.fromkeys(missing)).result) == checks


def test_an_anchor_that_the_layout_lacks_cannot_be_rechecked():
    assert built({48: 340}).adequate is None


@given(columns())
def test_any_column_gives_working_that_adds_up(case):
    assert_sound(calculate(case))


@given(columns())
def test_weaker_concrete_never_helps(case):
    weaker = CLASSES[max(CLASSES.index(case["concrete"]) - 1, 0)]
    before, after = calculate(case).values, calculate({**case, "concrete": weaker}).values
    assert all(after[name] >= before[name] - 1e-9 for name in UTILISATIONS)


@given(columns(), st.floats(1, 3))
def test_more_load_never_lowers_a_utilisation(case, factor):
    """The loads grow together: at an edge, more force alone can cancel a moment."""
    loads = {name: factor * case.get(name, 0) for name in ("force_kn", "moment_x_knm", "moment_y_knm", "relief_kpa")}
    before, after = calculate(case).values, calculate(case | loads).values
    assert all(after[name] >= before[name] - 1e-9 for name in UTILISATIONS)
