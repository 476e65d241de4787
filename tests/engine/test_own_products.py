import json
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from apps.engine.api import BUILT_IN, Refused, calculate, compare, describe, read_product, specify
from tests.engine.bars import HILTI, LAPPED, near, refusal

TEXT = (Path(__file__).parent / "own_product.json").read_text()
CATALOGUE = BUILT_IN.with_products([read_product(json.loads(TEXT))])
CASE = HILTI | {"source": "en-1992", "mortar": "epoxy-1"}


def edited(path, value):
    data = inner = json.loads(TEXT)
    *outer, last = path
    for key in outer:
        inner = inner[key]
    inner[last] = value
    return data


def paths(data, path=()):
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        yield (*path, key)
        if isinstance(value, dict | list):
            yield from paths(value, (*path, key))


def test_an_own_product_is_designed_by_en_1992_with_its_own_bond():
    result = calculate(CASE, CATALOGUE)
    assert result.values["lbd_mm"] == near(0.7 * 4 * 434.78 / 2.5)
    assert {"ETA-00/0000, table C2", "EN 1992-1-1, §8.4.4"} <= {step.clause for step in result.steps}
    cored = CASE | {"diameter_mm": 12, "concrete": "C20/25", "drilling": "diamond-wet", "force_kn": 0}
    assert calculate(cored, CATALOGUE).values["lbd_mm"] == near(1.5 * 0.3 * 3 * 434.78 / 2)
    in_fire = CASE | LAPPED | {"fire_minutes": 60, "force_kn": 80}
    assert calculate(in_fire, CATALOGUE).values["l0_new_mm"] == near(1.05 * 795.8)


def test_it_goes_to_site_with_its_own_cleaning_and_cure():
    spec = specify(CASE, {"test_load_kn": 50}, CATALOGUE).spec
    assert (spec.cleaning.brushes, spec.dispensers, spec.cure.clause) == (3, ("Hand gun",), "ETA-00/0000")
    assert spec.cure.times(9.5, wet=True) == (40, 5760)


def test_it_is_offered_and_compared_only_where_it_was_entered():
    assert "en-1992" in dict(describe(CASE, CATALOGUE)[0].choices)
    assert next(line.depth_mm for line in compare(HILTI, CATALOGUE, temp_c=20) if line.mortar == "epoxy-1") == 490
    assert refusal(calculate, CASE).field == "mortar"
    assert refusal(calculate, CASE | {"concrete": "C30/37"}, CATALOGUE).field == "concrete"


def test_borrowing_a_name_does_not_borrow_the_proof_loads():
    catalogue = BUILT_IN.with_products([read_product(edited(["mortar"], "hit-re-500"))])
    assert refusal(specify, CASE | {"mortar": "hit-re-500"}, {}, catalogue).field == "test_load_kn"


def test_a_cure_table_that_is_silent_on_wet_concrete_doubles_the_cure():
    data = json.loads(TEXT)
    del data["cure"]["wet_factor"]
    assert read_product(data).times(25, wet=True) == (8, 1440)


def test_it_round_trips_as_json():
    product = CATALOGUE.product("en-1992", "epoxy-1")
    assert read_product(json.loads(product.model_dump_json())) == product


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        (["approval"], None, "number and date"),
        (["source"], "sto-023", "must be en-1992"),
        (["bond"], [], "at least one row"),
        (["bond", 0, "fbd_mpa", "C25/30"], 25, "0.5 to 2.7"),
        (["bond", 0, "fbd_mpa", "C25/30"], 2.2, "lower in C25/30"),
        (["bond", 0, "fbd_mpa", "C35/45"], 3, "is missing"),
        (["bond", 0, "fbd_mpa", "B25"], 2, "B25 is not one of"),
        (["bond", 1, "drilling"], ["hammer"], "two rows"),
        (["bond", 1, "min_length_factor"], 0.5, "1 to 3"),
        (["drills", 1, "diameter_mm"], 14, "no drill is given for bars of 16"),
        (["cold_factors"], [{"below_c": 10, "factor": 1.2}], "0.1 to 1"),
        (["drills", 1, "drill_mm"], 16, "larger than the bar"),
        (["dispensers", 0, "reach", 0, "up_to_diameter_mm"], 12, "no greatest depth"),
        (["dispensers", 0, "reach", 0, "depth_mm"], 1, "100 to 5000"),
        (["cleaning", "brushes"], 0, "1 to 20"),
        (["cure", "bands"], [], "at least one row"),
        (["cure", "bands", 0, "cure_min"], 1000, "cold slows it"),
        (["cure", "bands", 0, "gel_min"], 30, "cold lengthens it"),
        (["cure", "bands", 0, "cure_min"], 48, "longer than the working time"),
        (["cure", "bands", 0, "to_c"], 12, "overlap"),
        (["cure", "wet_factor"], 0.5, "1 to 10"),
        (["fire_parallel", 1, "bond_mpa"], 0.5, "gets weaker"),
        (["fire_parallel", 1], {"fire_minutes": 90, "cover_mm": 60, "bond_mpa": 1}, "stronger than a shorter fire"),
    ],
)
def test_an_incomplete_or_implausible_table_is_refused_with_the_cause(path, value, words):
    refused = refusal(read_product, edited(path, value))
    assert refused.field.startswith(path[0])
    assert words in str(refused)


@given(
    st.sampled_from(list(paths(json.loads(TEXT)))),
    st.sampled_from([None, "", "x", "{0}", 0, -1, 1e-9, 7, 1e300, 10**400, True, [], [[]], {}, {"a": 1}]),
)
def test_a_damaged_file_is_refused_or_usable(path, junk):
    with suppress(Refused):
        product = read_product(edited(path, junk))
        case, catalogue = CASE | {"mortar": product.mortar}, BUILT_IN.with_products([product])
        assert describe(case, catalogue)
        assert specify(case, {"test_load_kn": 50}, catalogue).spec.depth_mm >= 450
