import pytest

from apps.engine.api import METHODS, calculate, describe, describe_values, example
from tests.engine.bars import FISCHER, HILTI


def inputs(case):
    return {one.name: one for one in describe(case)}


def choices(case, name):
    return [value for value, _ in inputs(case)[name].choices]


@pytest.mark.parametrize("kind", METHODS)
def test_every_kind_has_an_example_that_passes_and_fits_its_own_form(kind):
    case = example(kind)
    result, form = calculate(case), inputs(case)
    assert result.ok
    assert set(case) - {"kind", "source"} <= set(form)
    assert {name for name, one in form.items() if one.required} <= set(case)
    assert all(one.type for one in form.values())
    assert set(result.values) <= set(describe_values(kind))
    assert next(iter(describe_values(kind).values())).headline


def test_choices_narrow_to_the_product():
    assert choices(FISCHER, "source") == ["sto-023", "sto-041"]
    assert choices(HILTI, "mortar") == ["hit-hy-150-max", "hit-re-500"]
    assert choices(FISCHER | {"mortar": "fis-v"}, "drilling") == ["hammer", "pneumatic"]
    assert choices(FISCHER | {"mortar": "fis-v"}, "diameter_mm") == [8, 10, 12, 14, 16, 20, 25, 28]
    assert choices(FISCHER | {"mortar": "fis-vs", "fire_minutes": "60"}, "exposure") == ["parallel"]
    assert "B12.5" in set(choices(FISCHER, "concrete")) - set(choices(HILTI, "concrete"))
    temperature = inputs(FISCHER)["install_temp_c"]
    assert (temperature.minimum, temperature.maximum, temperature.default, temperature.unit) == (5, 40, 20, "°C")


def test_only_the_inputs_that_apply_are_shown():
    assert set(inputs(FISCHER)) - set(inputs(HILTI)) == {"alpha5", "drilling_aid", "dispenser"}
    assert set(inputs(HILTI | {"fire_minutes": 60})) - set(inputs(HILTI)) == {
        "exposure",
        "fire_force_kn",
        "fire_cover_mm",
    }


@pytest.mark.parametrize("kind", METHODS)
@pytest.mark.parametrize("junk", ["", "x", -1, [], float("nan")])
def test_a_form_full_of_mistakes_can_still_be_described(kind, junk):
    assert describe(dict.fromkeys(METHODS[kind].case.model_fields, junk) | {"kind": kind})
