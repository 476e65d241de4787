import io
import random
from collections import Counter
from datetime import timedelta

import pytest
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.installation.cure import sweep_cures
from apps.installation.models import Finding
from apps.oversight.models import Tag, Tally, Topic
from apps.oversight.selectors.tallies import counts
from apps.oversight.tallying import retag
from apps.projects.services.projects import update_project
from apps.quality import services as quality
from apps.quality.selectors.clearance import ready_anchors
from apps.quality.selectors.proof_tests import bars_to_test
from apps.sheets.services import add_replacement, revise_sheet
from tests.oversight.job import NOON, busy_job, ids

pytestmark = pytest.mark.usefixtures("noon")


def assert_tallies_equal_a_plain_count(project):
    anchors = list(project.anchors.all())

    def days(name):
        return Counter(str(at.astimezone(project.zone).date()) for a in anchors if (at := getattr(a, name)))

    found = set(Finding.objects.filter(project=project).values_list("anchor", "code"))
    assert counts(project, Topic.STATE) == Counter(a.state for a in anchors)
    assert counts(project, Topic.SHEET) == Counter(f"{a.sheet_id}/{a.state}" for a in anchors)
    assert counts(project, Topic.DAY) == days("injected_at")
    assert counts(project, Topic.ACCEPTED_ON) == days("accepted_at")
    assert counts(project, Topic.FINDING) == Counter(code for _, code in found)
    assert counts(project, Topic.CREW) == Counter(str(pk) for a in anchors for pk in a.facts["workers"])
    assert counts(project, Topic.WAITS).get("acceptance", 0) == ready_anchors(project).count()
    assert not Tally.objects.filter(anchors__lt=0).exists()


@pytest.mark.parametrize("seed", range(2))
def test_tallies_equal_a_plain_count_whatever_happens(site, time_machine, seed):
    chance, project, now = random.Random(seed), site.project, NOON
    job = busy_job(site, now)
    anchors = [*job.ready, *job.waiting, *job.curing, job.held]

    def test_one():
        if due := bars_to_test([project]).first():
            site.record(due.anchor, "tested", displacement_mm=chance.choice([0.1, 0.1, 9]))

    events = [
        test_one,
        test_one,
        sweep_cures,
        lambda: quality.accept(project=project, supervisor=site.supervisor, anchors=ids(chance.sample(anchors, 12))),
        lambda: quality.take_back(project=project, user=site.supervisor, anchors=ids(anchors[:3]), reason="Too soon"),
        lambda: site.record(chance.choice(anchors), "struck"),
        lambda: site.record(chance.choice(anchors), "temperature", NOON - timedelta(hours=47), base_temp_c=-20),
        lambda: add_replacement(anchor=job.held, engineer=site.engineer),
        lambda: site.sheet(2),
    ] * 2
    chance.shuffle(events)
    events.append(
        lambda: revise_sheet(sheet=job.held.sheet, engineer=site.engineer, reason="Fewer", withdraw=ids(job.planned))
    )
    for event in events:
        time_machine.move_to(now := now + timedelta(hours=2), tick=False)
        event()
        assert_tallies_equal_a_plain_count(project)


def test_rebuild_mends_tags_and_tallies(site):
    busy_job(site, NOON)
    kept = set(Tally.objects.filter(anchors__gt=0).values_list("topic", "key", "anchors"))
    Tag.objects.filter(topic=Topic.FINDING).delete()
    Tag.objects.filter(topic=Topic.BATCH).update(key="WRONG")
    Tally.objects.update(anchors=77)
    call_command("rebuild", stdout=io.StringIO())
    assert set(Tally.objects.values_list("topic", "key", "anchors")) == kept
    assert_tallies_equal_a_plain_count(site.project)


def test_days_follow_the_projects_time_zone(site):
    site.install(site.anchor(), NOON - timedelta(hours=12, minutes=30))
    assert counts(site.project, Topic.DAY) == {"2027-03-10": 1}
    update_project(project=site.project, by=site.administrator, time_zone="Europe/London")
    assert counts(site.project, Topic.DAY) == {"2027-03-09": 1}


def test_a_corrected_batch_is_dropped_but_a_second_one_is_kept(site):
    first, second = site.anchors(2)
    typed = site.install(first, injected={"batch": "TYPO"})[2]
    site.record(first, "injected", corrects=typed, batch="B-7")
    site.install(second, injected={"batch": "b7"})
    site.record(second, "injected", NOON - timedelta(days=2), batch="B-8")
    assert counts(site.project, Topic.BATCH) == {"B7": 2, "B8": 1}


def test_a_failed_test_counts_against_the_installer_not_the_tester(site):
    site.install(anchor := site.anchor())
    site.record(anchor, "tested", displacement_mm=9)
    assert counts(site.project, Topic.FAULTY_CREW) == {str(site.installer.pk): 1}


def test_tallying_takes_seven_queries_at_most(site):
    site.install(anchors := site.anchors(40))
    Tag.objects.filter(topic=Topic.STATE).update(key="planned")
    with CaptureQueriesContext(connection) as queries:
        retag(site.project, ids(anchors))
    assert len(queries) <= 7
