"""Short ways to do the testers', engineers' and supervisors' part on a test site."""

from apps.engine.site.sampling import Programme
from apps.installation.models import Finding
from apps.notifications.models import Notification
from apps.quality import services
from apps.quality.models import Defect, Draw
from apps.quality.selectors.clearance import clearance_of
from apps.quality.selectors.lots import story_of
from apps.quality.selectors.proof_tests import bars_to_test

# Ten times the limit for a 16 mm bar.
FAILING = {"displacement_mm": 16}


def lot(site, number=1):
    return site.project.lots.get(number=number)


def blocks(site, number=1):
    """Each block's phase and size."""
    return [(block.phase, len(block.bars)) for block in lot(site, number).blocks.order_by("number")]


def due(site):
    return [member.anchor for member in bars_to_test([site.project]).order_by("pk")]


def undrawn(anchors):
    drawn = set(Draw.objects.values_list("anchor", flat=True))
    return [anchor for anchor in anchors if anchor.pk not in drawn]


def prove(site, anchor=None, *, fail=False):
    """Test this bar, or the first that is due."""
    anchor = anchor or due(site)[0]
    site.record(anchor, "tested", **(FAILING if fail else {}))
    return anchor


def pass_all(site):
    while bars := due(site):
        site.send([site.draft(anchor, "tested") for anchor in bars], by=site.tester)


def installed(site, count, **sheet):
    anchors = site.anchors(count, **sheet)
    site.install(anchors)
    return anchors


def choose(site, **options):
    return services.set_programme(project=site.project, engineer=site.engineer, programme=Programme(**options))


def order(site, kind, number=1):
    found = lot(site, number)
    failures = story_of(found).failures
    return services.give_order(lot=found, engineer=site.engineer, kind=kind, reason="Looked into", failures=failures)


def holding_keys(anchor):
    return list(Finding.objects.filter(anchor=anchor, holds=True, released=False).values_list("key", flat=True))


def defect_of(anchor):
    return Defect.objects.filter(anchor=anchor).latest("number")


def decide(site, anchors, kind, **details):
    anchors = anchors if isinstance(anchors, list) else [anchors]
    seen = {defect_of(anchor).number: services.Seen(holding_keys(anchor)) for anchor in anchors}
    decision = services.Decision(kind, "Checked", **details)
    services.decide(project=site.project, engineer=site.engineer, defects=seen, decision=decision)
    for anchor in anchors:
        anchor.refresh_from_db()


def accept(site, anchors, by=None):
    """Accept what can be, and give the obstacles of the rest by label."""
    ids = [anchor.pk for anchor in anchors]
    outcome = services.accept(project=site.project, supervisor=by or site.supervisor, anchors=ids)
    return {anchor.label: codes for anchor, codes in outcome.refused}


def accepted(site):
    return site.project.anchors.filter(state="accepted").count()


def in_the_way(sheet):
    return {obstacle.code: len(obstacle.anchors) for obstacle in clearance_of(sheet).obstacles}


def inbox(user, kind):
    return list(Notification.objects.filter(user=user, kind=kind).order_by("pk"))
