"""Both programmes of Hilti B 2.11, A12 §3.03, with their escalation."""

import pytest

from apps.engine.messages import Refused
from apps.quality import services
from tests.quality.work import (
    accept,
    accepted,
    blocks,
    choose,
    decide,
    due,
    in_the_way,
    inbox,
    installed,
    lot,
    order,
    pass_all,
    prove,
    undrawn,
)


def test_a_sound_lot_of_100_takes_seven_tests(site):
    anchors = installed(site, 100)
    assert blocks(site) == [(1, 10)] * 3
    pass_all(site)
    assert blocks(site) == [(1, 10)] * 3 + [(2, 20)] * 3 + [(3, 10)]
    assert (lot(site).status, accept(site, anchors)) == ("complete", {})


def test_a_failure_in_phase_1_holds_the_lot_until_the_engineer_orders(site):
    anchors = site.anchors(40)
    site.install(anchors[:20])
    prove(site)
    assert len(accept(site, anchors[:20])) == 10
    failed = prove(site, fail=True)
    site.install(anchors[20:])
    assert (lot(site).status, lot(site).waits_for, accepted(site), len(blocks(site))) == ("held", "engineer", 0, 2)
    assert accept(site, anchors[:1]) == {"A01": ["lot-held"]}
    assert [note.subjects for note in inbox(site.engineer, "lot-held")] == [[failed.pk]]
    order(site, "resume")
    assert len(blocks(site)) == 4
    assert accept(site, anchors[:20]) == {failed.label: ["held"]}


def test_resampling_clears_a_failed_block_only_by_another_pass(site):
    anchors = installed(site, 10)
    failed = prove(site, fail=True)
    order(site, "resample")
    (second,) = due(site)
    assert second != failed
    assert in_the_way(failed.sheet) == {"held": 1, "block-untested": 9}
    prove(site)
    assert accept(site, anchors).keys() == {failed.label}


def test_a_second_failure_holds_the_lot_again(site):
    installed(site, 10)
    prove(site, fail=True)
    order(site, "resample")
    prove(site, fail=True)
    assert lot(site).status == "held"


def test_an_order_is_refused_if_a_failure_arrived_since_the_engineer_looked(site):
    installed(site, 20)
    seen = [site.record(due(site)[0], "tested", displacement_mm=9)["id"]]
    prove(site, fail=True)
    with pytest.raises(Refused, match="failed tests have changed"):
        services.give_order(lot=lot(site), engineer=site.engineer, kind="resume", reason="One bar", failures=seen)


def test_neither_a_retest_nor_a_correction_lifts_a_hold(site):
    installed(site, 10)
    (bar,) = due(site)
    failure = site.record(bar, "tested", displacement_mm=9)
    prove(site, bar)
    site.record(bar, "tested", corrects=failure)
    assert (lot(site).status, lot(site).failed) == ("held", 1)


def test_correcting_a_failed_tests_witness_is_not_a_second_failure(site):
    installed(site, 10)
    (bar,) = due(site)
    failure = site.record(bar, "tested", displacement_mm=9)
    order(site, "resume")
    site.record(bar, "tested", corrects=failure, displacement_mm=9, witness="The client's inspector")
    assert (lot(site).status, lot(site).failed) == ("complete", 1)


def test_an_extra_failure_counts_and_an_extra_pass_earns_nothing(site):
    anchors = installed(site, 10)
    spare = undrawn(anchors)
    prove(site, spare[0])
    assert accept(site, spare[:1]) == {spare[0].label: ["block-untested"]}
    prove(site)
    prove(site, spare[1], fail=True)
    assert lot(site).status == "held"


def test_issuing_more_bars_does_not_lift_the_hold_of_a_small_lot(site):
    anchors = installed(site, 40)
    pass_all(site)
    prove(site, undrawn(anchors)[0], fail=True)
    site.sheet(100)
    assert (lot(site).planned, lot(site).status) == (140, "held")


@pytest.mark.parametrize("doubt", [{"jack": "Unknown"}, {"jack": None}])
def test_a_test_that_does_not_count_leaves_the_bar_due(site, doubt):
    installed(site, 3)
    (bar,) = due(site)
    site.record(bar, "tested", **doubt)
    assert (due(site), lot(site).cleared) == ([bar], 0)


def test_the_engineer_may_hold_a_lot_and_have_every_bar_tested(site):
    anchors = installed(site, 4)
    drawn = prove(site)
    accept(site, anchors)
    order(site, "hold")
    assert accepted(site) == 0
    order(site, "test-all")
    assert len(due(site)) == 3
    assert accept(site, anchors) == {anchor.label: ["own-test"] for anchor in anchors if anchor != drawn}
    pass_all(site)
    assert (lot(site).status, accept(site, anchors)) == ("complete", {})


def test_at_a_fixed_rate_any_failure_has_every_bar_tested(site):
    choose(site, kind="fixed-rate", percent=25)
    anchors = site.anchors(10)
    site.install(anchors[:9])
    passed = prove(site)
    accept(site, anchors)
    assert accepted(site) == 3
    prove(site, fail=True)
    assert (lot(site).status, len(due(site))) == ("test-all", 7)
    assert list(site.project.anchors.filter(state="accepted")) == [passed]
    site.install(anchors[9])
    assert anchors[9] in due(site)
    order(site, "resume")
    assert (lot(site).status, len(due(site))) == ("sampling", 1)


def test_at_a_fixed_rate_one_failure_in_ten_may_be_tolerated_but_not_two(site):
    choose(site, kind="fixed-rate", percent=50, tolerated_percent=10)
    anchors = installed(site, 20)
    failed = prove(site, fail=True)
    assert (lot(site).status, len(due(site)), in_the_way(failed.sheet)["block-failed"]) == ("sampling", 9, 1)
    pass_all(site)
    assert accept(site, anchors).keys() == {failed.label}
    prove(site, undrawn(anchors)[-1], fail=True)
    assert lot(site).status == "test-all"


def test_a_failure_with_too_few_tests_after_it_goes_to_the_engineer(site):
    anchors = installed(site, 100)
    for _ in range(6):
        prove(site)
    failed = prove(site, fail=True)
    assert (lot(site).status, lot(site).phase, lot(site).waits_for) == ("sampling", 1, "engineer")
    refused = accept(site, anchors)
    assert (len(refused), refused.pop(failed.label)) == (10, ["held"])
    assert all(codes == ["block-failed"] for codes in refused.values())
    decide(site, failed, "accept")
    order(site, "resume")
    assert accept(site, anchors) == {}
