"""The design, run again with what was built."""

from apps.engine.api import example
from apps.quality.selectors.as_built import rechecks_of
from apps.sheets.services import revise_sheet
from tests.quality.work import decide, prove

# 50 kN on a 16 mm bar in C25/30: l_b,rqd = 16 / 4 · 248.7 / 2.7 = 368.4 mm, and with α2 = 0.7, l_bd = 257.9 mm.
LOADED = {"force_kn": 50}


def test_a_shallow_hole_is_told_what_it_needs_and_what_it_has(site):
    anchor = site.anchor(**LOADED)
    site.record(anchor, "drilled", depth_mm=240)
    (recheck,) = rechecks_of(anchor)
    assert recheck.adequate is False
    assert "258" in str(recheck.summary)
    assert "240" in str(recheck.summary)


def test_an_adequate_result_advises_but_releases_nothing(site):
    anchor = site.anchor(options={"depth_mm": 320}, **LOADED)
    site.install(anchor, drilled={"depth_mm": 280})
    (recheck,) = rechecks_of(anchor)
    assert (str(recheck.summary), anchor.state) == ("Still adequate, at 93 %", "held")
    page = site.client(site.viewer).get(site.url("defects/1/")).text
    assert "Still adequate, at 93 %" in page
    assert "Checks and working" in page


def test_a_cold_injection_is_recalculated_with_the_lower_bond(site):
    anchor = site.anchor(**LOADED)
    site.install(anchor, injected={"base_temp_c": 2})
    (recheck,) = rechecks_of(anchor)
    # The bond is 0.7 of the table's from 0 to 5 °C: 257.9 / 0.7 = 368.4 mm.
    assert (recheck.adequate, round(recheck.result.values["lbd_mm"], 1)) == (False, 368.4)


def test_the_page_says_which_findings_the_recalculation_cannot_allow_for(site):
    anchor = site.anchor(options={"depth_mm": 320}, **LOADED)
    site.install(anchor, drilled={"depth_mm": 280}, cleaned={"brushes": 0})
    page = site.client(site.engineer).get(site.url("defects/1/")).text
    assert "The recalculation cannot allow for these findings: Poor cleaning" in page


def test_a_column_is_rechecked_with_the_anchors_that_are_really_in_place(site):
    anchors = site.anchors(case=example("punching"), options={"test_load_kn": 40})
    count = len(anchors)

    def carried_kn():
        return rechecks_of(anchors[0])[0].result.values["fsw_kn"]

    site.install(anchors[:3])
    in_place, finished, _ = rechecks_of(anchors[0])
    assert (str(in_place.title), in_place.adequate) == (f"The column with the anchors in place: 3 of {count}", False)
    assert finished.adequate
    site.install(anchors[3:])
    full_kn = carried_kn()
    assert full_kn == anchors[0].sheet.current.result["values"]["fsw_kn"]
    prove(site, anchors[1], fail=True)
    assert carried_kn() < full_kn
    decide(site, anchors[1], "replace")
    site.install(anchors[1].replacement)
    assert carried_kn() == full_kn


def test_a_flooded_hole_is_never_called_adequate(site):
    anchor = site.anchor(options={"depth_mm": 320}, **LOADED)
    site.install(anchor, injected={"standing_water": True})
    (recheck,) = rechecks_of(anchor)
    assert (recheck.adequate, str(recheck.summary)) == (None, "It cannot be recalculated. Water stood in the hole")


def test_a_column_does_not_count_on_an_anchor_in_a_flooded_hole(site):
    first, second, *_ = site.anchors(case=example("punching"), options={"test_load_kn": 40})
    site.install(first)
    site.install(second, injected={"standing_water": True})
    assert rechecks_of(first)[0].result.values["anchors"] == 1


def test_a_bar_counts_only_as_deep_as_the_revision_that_it_was_set_to(site):
    anchor = site.anchor(**LOADED)
    site.install(anchor, drilled={"depth_mm": 300}, injected={"volume_ml": 50})
    revise_sheet(sheet=anchor.sheet, engineer=site.engineer, reason="More reserve", options={"depth_mm": 300})
    anchor.refresh_from_db()
    # 257.9 mm of the 260 mm that the first revision asked for, not of the hole's 300 mm.
    assert str(rechecks_of(anchor)[0].summary) == "Still adequate, at 100 %"


def test_a_cored_hole_that_was_drilled_deeper_is_still_recalculated_as_cored(site):
    anchor = site.anchor(force_kn=20)
    site.record(anchor, "drilled", depth_mm=100, drilling="diamond-wet")
    site.record(anchor, "drilled", again=True)
    # The least length in a wet-cored hole is 1.5 · 0.3 · 16 / 4 · 434.8 / 2.3 = 340.3 mm.
    assert str(rechecks_of(anchor)[0].summary) == "Not adequate: needs 341 mm, has 230 mm"
