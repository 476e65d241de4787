"""Acceptance, its reopening, and each sheet's clearance."""

from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from apps.engine.messages import Refused
from apps.installation.models import Record
from apps.projects.models import Calibration, Role
from apps.projects.services.certificates import withdraw_certificate
from apps.quality import services
from apps.quality.selectors.clearance import clearance_of, tallies_of
from apps.sheets.services import revise_sheet
from tests.quality.work import accept, accepted, decide, in_the_way, inbox, installed, order, prove, undrawn


@pytest.fixture
def anchors(site):
    """An accepted sheet of four."""
    bars = installed(site, 4)
    prove(site)
    assert accept(site, bars) == {}
    return bars


def is_clear(anchor):
    clear = clearance_of(anchor.sheet).tally.clear
    assert clear == tallies_of([anchor.sheet])[anchor.sheet_id].clear
    return clear


def test_a_sheet_is_clear_only_when_every_anchor_is_accepted(site):
    bars = installed(site, 3)
    assert in_the_way(bars[0].sheet) == {"block-untested": 3}
    prove(site)
    accept(site, bars[:2])
    assert (is_clear(bars[0]), in_the_way(bars[0].sheet)) == (False, {"unaccepted": 1})
    accept(site, bars)
    assert is_clear(bars[0])
    assert Record.objects.filter(step="accepted").count() == 3
    assert [len(note.subjects) for note in inbox(site.engineer, "anchors-accepted")] == [2, 1]


def test_a_bulk_acceptance_says_what_is_in_the_way_of_each_anchor(site):
    sound, curing, shallow, photographed, planned = bars = site.anchors(5)
    site.install(sound)
    services.close_early(lot=sound.member.lot, supervisor=site.supervisor)
    prove(site)
    site.install(curing, timezone.now() - timedelta(hours=1))
    site.install(shallow, drilled={"depth_mm": 300})
    site.install(photographed, set={"photos": ["0" * 64]})
    assert accept(site, bars) == {
        curing.label: ["curing", "no-block"],
        shallow.label: ["held", "no-block"],
        photographed.label: ["photo-missing", "no-block"],
        planned.label: ["not-installed"],
    }
    assert accepted(site) == 1


def test_nobody_accepts_their_own_work(site):
    foreman = site.person("foreman", Role.SUPERVISOR, Role.INSTALLER)
    own, others = bars = site.anchors(2)
    site.install(own, by=foreman)
    site.install(others)
    prove(site)
    assert accept(site, bars, by=foreman) == {own.label: ["own-work"]}
    for user in (site.engineer, site.installer, site.tester, site.viewer, site.administrator):
        with pytest.raises(PermissionDenied):
            accept(site, bars, by=user)


def test_another_projects_anchor_cannot_be_accepted(site, other_site):
    with pytest.raises(Refused, match="no anchor with the id"):
        accept(site, [other_site.anchor()])


def test_an_anchor_that_changed_after_the_page_was_shown_is_left_out(site):
    bars = installed(site, 2)
    prove(site)
    site.project.refresh_from_db()
    seen = site.project.change_count
    site.record(bars[1], "struck")
    decide(site, bars[1], "accept")
    ids = [anchor.pk for anchor in bars]
    outcome = services.accept(project=site.project, supervisor=site.supervisor, anchors=ids, seen_change=seen)
    assert (outcome.accepted, outcome.refused) == ([bars[0]], [(bars[1], ["changed"])])


def test_a_late_finding_reopens_an_acceptance_and_a_correction_does_not_restore_it(site, anchors):
    anchor = undrawn(anchors)[0]
    strike = site.record(anchor, "struck")
    assert not is_clear(anchor)
    assert [note.subjects for note in inbox(site.supervisor, "acceptance-reopened")] == [[anchor.pk]]
    site.send([site.draft(anchor, "voided", corrects=strike) | {"data": {"step": "struck"}}])
    assert in_the_way(anchor.sheet) == {"unaccepted": 1}
    accept(site, [anchor])
    assert is_clear(anchor)


def test_a_failure_on_another_sheet_of_the_lot_reopens_them_all(site, anchors):
    installed(site, 3)
    prove(site, fail=True)
    assert in_the_way(anchors[0].sheet) == {"lot-held": 4}
    assert [len(note.subjects) for note in inbox(site.installer, "acceptance-reopened")] == [4]
    order(site, "resume")
    assert in_the_way(anchors[0].sheet) == {"unaccepted": 4}


def test_a_late_cold_reading_that_voids_the_test_reopens_its_block(site, anchors):
    (drawn,) = set(anchors) - set(undrawn(anchors))
    # 72 h at -5 °C (STO 36554501-023-2010, table 5.4), and the bar went in two days ago.
    site.record(drawn, "temperature", drawn.injected_at + timedelta(hours=3), base_temp_c=-4)
    assert (accepted(site), in_the_way(drawn.sheet)["block-untested"]) == (0, 4)


def test_withdrawing_the_jacks_calibration_reopens_what_it_cleared(site, anchors):
    certificate = Calibration.objects.get(equipment__serial="J-1")
    withdraw_certificate(certificate=certificate, by=site.engineer, reason="It belongs to another jack")
    assert (accepted(site), Record.objects.filter(step="reopened").count()) == (0, 4)


def test_a_revision_that_asks_for_more_reopens_the_sheet(site, anchors):
    revise_sheet(sheet=anchors[0].sheet, engineer=site.engineer, reason="More load", options={"test_load_kn": 72})
    assert in_the_way(anchors[0].sheet) == {"block-untested": 4}


def test_an_anchor_added_by_a_revision_ends_the_clearance(site, anchors):
    revise_sheet(sheet=anchors[0].sheet, engineer=site.engineer, reason="One more", add=["B01"])
    assert (is_clear(anchors[0]), in_the_way(anchors[0].sheet), accepted(site)) == (False, {"not-installed": 1}, 4)


def test_harmless_later_records_reopen_nothing(site, anchors):
    site.record(anchors[0], "noted", note="Formwork is up", photos=["0" * 64])
    site.record(anchors[1], "temperature", base_temp_c=-3)
    prove(site, undrawn(anchors)[0])
    installed(site, 12)
    assert is_clear(anchors[0])


def test_an_acceptance_made_by_mistake_can_be_taken_back(site, anchors):
    mistake = {"project": site.project, "anchors": [anchors[0].pk], "reason": "The wrong wall"}
    with pytest.raises(PermissionDenied):
        services.take_back(user=site.installer, **mistake)
    assert services.take_back(user=site.supervisor, **mistake) == [anchors[0].pk]
    record = Record.objects.get(step="reopened")
    assert (record.author, record.reason, accepted(site)) == (site.supervisor, "The wrong wall", 3)
