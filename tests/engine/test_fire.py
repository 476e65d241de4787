from collections import defaultdict

import pytest

from apps.engine.api import BUILT_IN, calculate
from tests.engine.bars import FISCHER, HILTI, LAPPED, check, near, noticed, refusal

ACROSS = {"fire_minutes": 90, "exposure": "perpendicular"}
ALONG = {"fire_minutes": 60, "exposure": "parallel"}
TABLE = {"kind": "fire", "source": "sto-041", "mortar": "fis-em", "diameter_mm": 16}


@pytest.mark.parametrize(("depth_mm", "resistance_kn"), [(160, 11.9), (225, 44.8), (1000, 64.8)])
def test_a_resistance_is_interpolated_by_depth_and_the_last_value_holds(depth_mm, resistance_kn):
    result = calculate(TABLE | ACROSS | {"depth_mm": depth_mm})
    assert result.values["resistance_kn"] == near(resistance_kn)
    assert check(result, "fire").ok is None


@pytest.mark.parametrize(("cover_mm", "bond_mpa"), [(79, 1.2), (80, 1.4), (900, 2.2)])
def test_the_bond_is_that_of_the_row_at_or_below_the_cover(cover_mm, bond_mpa):
    assert calculate(TABLE | ALONG | {"cover_mm": cover_mm}).values["bond_mpa"] == bond_mpa


def test_only_80_diameters_beyond_the_end_cover_count():
    def resistance_kn(depth_mm):
        case = TABLE | ALONG | {"cover_mm": 70, "end_cover_mm": 30, "depth_mm": depth_mm}
        return calculate(case).values["resistance_kn"]

    assert (resistance_kn(1030), resistance_kn(2000)) == (near(50.27), near(64.34))


@pytest.mark.parametrize(("force_kn", "ok"), [(44.7, True), (44.9, False)])
def test_a_force_is_checked_against_the_table(force_kn, ok):
    assert check(calculate(TABLE | ACROSS | {"depth_mm": 225, "force_kn": force_kn}), "fire").ok is ok


@pytest.mark.parametrize(
    ("case", "depth_mm"),
    [
        (FISCHER | ACROSS | {"force_kn": 10, "fire_force_kn": 44.8}, 225),
        (FISCHER | ACROSS | {"fire_force_kn": 44.8}, 450.9),
        (FISCHER | ALONG | {"cover_mm": 80, "force_kn": 50}, 710.5),
        (FISCHER | ALONG | {"cover_mm": 80, "force_kn": 50, "fire_cover_mm": 100}, 452.1),
        (FISCHER | ALONG | {"side_cover_mm": 80, "force_kn": 50}, 710.5),
        (FISCHER | LAPPED | {"fire_minutes": 60, "cover_mm": 80, "force_kn": 50}, 710.5 + 30),
        (HILTI | LAPPED | {"fire_minutes": 60, "cover_mm": 80, "force_kn": 50}, 1.05 * 710.5 + 30),
    ],
)
def test_the_depth_satisfies_both_cold_and_fire_design(case, depth_mm):
    result = calculate(case)
    assert (result.values["drill_depth_mm"], check(result, "fire").ok) == (near(depth_mm), True)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (ACROSS, "64.8 kN at most"),
        (ALONG | {"cover_mm": 60}, "only 80 d = 1280 mm"),
        (ALONG | {"cover_mm": 60, "fire_minutes": 120}, "No bond is left"),
    ],
)
def test_where_no_length_will_do_the_check_fails_and_says_why(changes, words):
    result = calculate(FISCHER | changes)
    assert (result.ok, result.values["drill_depth_mm"]) == (False, near(450.9))
    assert words in str(check(result, "fire").detail)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"fire_minutes": 60}, "exposure"),
        (ACROSS | {"mortar": "fis-vs"}, "exposure"),
        (ACROSS | {"fire_minutes": 45}, "fire_minutes"),
        (ACROSS | {"diameter_mm": 22}, "diameter_mm"),
        (ALONG | {"cover_mm": 29}, "cover_mm"),
        (ALONG | {"cover_mm": None}, "cover_mm"),
    ],
)
def test_what_the_tables_lack_is_refused(changes, field):
    assert refusal(calculate, FISCHER | changes).field == field


def test_a_repaired_cell_is_pointed_out():
    case = TABLE | {"source": "sto-023", "mortar": "hit-re-500", "exposure": "perpendicular", "depth_mm": 160}
    assert noticed(calculate(case | {"fire_minutes": 180}), "taken as 3.6")
    assert not noticed(calculate(case | {"fire_minutes": 30}), "taken as")


@pytest.mark.parametrize("product", list(BUILT_IN), ids=lambda product: f"{product.source} {product.mortar}")
def test_more_concrete_never_weakens_a_bar_in_fire(product):
    columns = defaultdict(list)
    for row in product.fire_parallel:
        columns[row.fire_minutes].append((row.cover_mm, row.bond_mpa))
    for row in product.fire_perpendicular:
        columns[row.fire_minutes, row.diameter_mm].append((row.depth_mm, row.resistance_kn))
    for column in columns.values():
        strengths = [strength for _, strength in sorted(column)]
        assert strengths == sorted(strengths)
