from hypothesis import assume, given
from hypothesis import strategies as st

from apps.engine.api import METHODS, Refused, calculate
from tests.engine.arithmetic import assert_sound, verdicts

CLASSES = ("C20/25", "C25/30", "C30/37", "C35/45", "C40/50", "C45/55", "C50/60")
FORCE, SIZE = st.floats(0, 400), st.floats(21, 600)
LAP = {"end_cover_mm": st.floats(0, 80), "clear_gap_mm": st.floats(0, 200)}
OWN = {
    "env-anchorage": {"direct_support": st.booleans(), "compression": st.booleans(), "cover_mm": SIZE},
    "env-lap": {**LAP, "alpha1": st.sampled_from((1, 1.4, 2)), "poor_bond": st.booleans(), "cover_mm": SIZE},
    "splitting": {"edge_mm": SIZE, "ktr_mm": st.floats(0, 40)},
    "splitting-lap": {**LAP, "edge_mm": SIZE, "existing_edge_mm": SIZE},
    "bar-row": {"edge_mm": SIZE},
}
NODE = {
    **dict.fromkeys(("z1_mm", "z_mm", "depth_mm"), st.floats(50, 1500)),
    **dict.fromkeys(("m1_knm", "v1_kn", "cs_mm"), FORCE),
    **dict.fromkeys(("m2_knm", "m3_knm"), st.floats(1, 400)),
    **dict.fromkeys(("n1_kn", "n2_kn", "v2_kn", "v3_kn"), st.floats(-400, 400)),
    "opening": st.booleans(),
}
CONDITIONS = {"cracked": st.booleans(), "install_temp_c": st.floats(-5, 40), "fatigue_force_kn": FORCE}
HOT = {"water_saturated": st.booleans(), "service_temp_c": st.floats(0, 60), "drilling": st.just("diamond-wet")}


@st.composite
def cases(draw, kinds=tuple(OWN)):
    kind, epoxy = draw(st.sampled_from(kinds)), draw(st.booleans())
    fixed = {"kind": kind, "mortar": "hit-re-500" if epoxy else "hit-hy-150"}
    required = {
        "concrete": st.sampled_from(CLASSES),
        "diameter_mm": st.sampled_from((10, 12, 14, 16, 20, 25, 28, 32)[: 8 if epoxy else 6]),
        "spacing_mm": SIZE,
        **({**OWN[kind], "force_kn": FORCE} if kind in OWN else NODE),
    }
    return fixed | draw(st.fixed_dictionaries(required, optional=CONDITIONS | (HOT if epoxy else {})))


def depth(case, **changes):
    return calculate(case | changes).values["drill_depth_mm"]


@given(cases(), FORCE)
def test_more_force_never_shortens_a_bar(case, more_kn):
    assert depth(case, force_kn=case["force_kn"] + more_kn) >= depth(case) - 1e-9


@given(cases())
def test_weaker_concrete_cracks_and_cold_never_help(case):
    weaker = CLASSES[max(CLASSES.index(case["concrete"]) - 1, 0)]
    for changes in ({"concrete": weaker}, {"cracked": True}, {"install_temp_c": -5}):
        assert depth(case, **changes) >= depth(case) - 1e-9


@given(cases(("splitting", "splitting-lap", "bar-row")))
def test_the_depth_for_a_force_gives_that_force_back(case):
    result = calculate({**case, "depth_mm": min(depth(case), 10_000)})
    assume(verdicts(result)["steel"] and depth(case) < 10_000)
    assert result.values["resistance_kn"] >= case["force_kn"] * (1 - 1e-9)
    assert verdicts(result)["depth"]
    assert_sound(result)


@given(cases((*OWN, "frame-node")), st.sampled_from((None, 30, 120)), st.sampled_from(("parallel", "perpendicular")))
def test_any_case_is_refused_or_gives_working_that_adds_up(case, fire_minutes, exposure):
    try:
        result = calculate({**case, "fire_minutes": fire_minutes, "exposure": exposure})
    except Refused:
        assert fire_minutes
        return
    assert_sound(result)
    assert result.values.keys() <= METHODS[case["kind"]].values.keys()


@given(cases(("frame-node",)), st.floats(0, 200))
def test_more_moment_never_lowers_the_force_in_the_new_bars_or_their_length(case, more_knm):
    before, after = (calculate({**case, "m1_knm": case["m1_knm"] + more}).values for more in (0, more_knm))
    assert after["fs1_kn"] >= before["fs1_kn"]
    assert after["lb1_mm"] >= before["lb1_mm"]
