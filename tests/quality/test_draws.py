"""The random draw, and what is due from it."""

import html
import re
import shutil
import subprocess
from collections import Counter
from datetime import timedelta

import pytest
import time_machine
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from apps.engine.messages import Refused
from apps.installation.cure import sweep_cures
from apps.projects.models import AuditEntry
from apps.quality import services
from apps.quality.models import Draw
from apps.quality.sampling.draw import winner
from apps.quality.selectors.lots import is_true_to_its_entry
from tests.quality.work import accept, decide, due, inbox, installed, lot, order, prove


def set_aside(site, by=None, reason="Behind the formwork"):
    draw = Draw.objects.latest("pk")
    return services.replace_draw(draw=draw, supervisor=by or site.supervisor, reason=reason)


def test_every_candidate_is_as_likely_as_another():
    wins = Counter(winner(f"{seed:032x}", range(101, 111)) for seed in range(5000))
    # 27.9 is the 99.9th percentile of chi-square with 9 degrees of freedom.
    assert sum((wins[bar] - 500) ** 2 / 500 for bar in range(101, 111)) < 27.9


@pytest.mark.skipif(not shutil.which("sha256sum"), reason="sha256sum is not on the PATH")
def test_the_command_on_the_page_repeats_the_draw(site):
    installed(site, 10)
    draw = Draw.objects.get()
    page = site.client(site.viewer).get(site.url(f"proof-tests/draws/{draw.pk}/")).text
    command = html.unescape(re.search(r'class="command"><code>(.*?)</code>', page, re.S)[1])
    tickets = subprocess.run(["sh", "-c", command], capture_output=True, text=True, check=True).stdout.splitlines()
    assert (len(tickets), tickets[0].split()[-1]) == (10, str(draw.anchor_id))
    assert "The seed gives this bar" in page


def test_each_draw_has_its_own_seed_in_the_audit_trail(site):
    installed(site, 30)
    draws = list(Draw.objects.order_by("pk"))
    audited = AuditEntry.objects.get(action="bars-drawn").data["draws"]
    assert [(one["seed"], one["anchor"]) for one in audited] == [(draw.seed, draw.anchor_id) for draw in draws]
    assert len({draw.seed for draw in draws}) == 3


def test_a_draw_that_was_altered_in_the_database_shows(site):
    installed(site, 2)
    draw = Draw.objects.get()
    draw.candidates = [pk for pk in draw.candidates if pk != draw.anchor_id]
    draw.anchor_id = draw.candidates[0]
    assert not is_true_to_its_entry(draw)


def test_a_late_record_of_earlier_work_changes_no_draw(site):
    anchors = site.anchors(12)
    site.install(anchors[2:])
    before = list(Draw.objects.values("anchor", "seed", "candidates", "block__bars"))
    site.install(anchors[:2], timezone.now() - timedelta(days=5))
    first, second = Draw.objects.order_by("pk").values("anchor", "seed", "candidates", "block__bars")
    assert ([first], second["block__bars"]) == (before, [anchor.pk for anchor in anchors[:2]])


def test_a_test_is_due_only_after_the_full_cure(site):
    start = timezone.now()
    site.install(site.anchors(10), start - timedelta(minutes=2))
    drawn = Draw.objects.get().anchor
    assert (due(site), inbox(site.tester, "test-due")) == ([], [])
    with time_machine.travel(start + timedelta(hours=13)):
        sweep_cures()
        sweep_cures()
        assert due(site) == [drawn]
        assert [note.subjects for note in inbox(site.tester, "test-due")] == [[drawn.pk]]
        # 36 h at 5 °C (STO 36554501-023-2010, table 5.4).
        site.record(drawn, "temperature", start + timedelta(hours=5), base_temp_c=6)
        assert due(site) == []
    with time_machine.travel(start + timedelta(hours=37)):
        sweep_cures()
        assert len(inbox(site.tester, "test-due")) == 2


def test_an_unreachable_bar_is_replaced_at_random_for_a_supervisors_reason(site):
    anchors = installed(site, 10)
    (first,) = due(site)
    with pytest.raises(PermissionDenied):
        set_aside(site, by=site.tester)
    with pytest.raises(Refused, match="Give the reason"):
        set_aside(site, reason=" ")
    second = set_aside(site)
    assert sorted(second.candidates) == [anchor.pk for anchor in anchors if anchor != first]
    assert due(site) == [second.anchor]
    assert is_true_to_its_entry(second)
    prove(site, first)
    assert lot(site).cleared == 0
    prove(site)
    assert lot(site).cleared == 10


def test_a_bar_with_a_result_cannot_be_set_aside(site):
    installed(site, 10)
    prove(site, fail=True)
    with pytest.raises(Refused, match="not waiting for its test"):
        set_aside(site)


def test_a_rejected_bar_stays_drawn_until_a_supervisor_replaces_it(site):
    installed(site, 10)
    (drawn,) = due(site)
    site.record(drawn, "struck")
    decide(site, drawn, "replace")
    assert (due(site), lot(site).waits_for, len(inbox(site.supervisor, "lot-held"))) == ([], "supervisor", 1)
    successor = set_aside(site, reason="Rejected")
    assert due(site) == [successor.anchor]


def test_only_the_engineer_can_do_without_a_blocks_test(site):
    anchors = installed(site, 2)
    set_aside(site)
    assert set_aside(site) is None
    assert (lot(site).waits_for, len(accept(site, anchors))) == ("engineer", 2)
    order(site, "waive")
    assert accept(site, anchors) == {}
