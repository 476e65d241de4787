"""What this app adds to every batch of records, and to every page, must not grow with the project."""

from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from apps.installation.judging import rejudge
from tests.quality.work import accept, decide, installed, pass_all

PAGES = ["proof-tests/", "proof-tests/lots/1/", "defects/?stage=all", "acceptance/", "acceptance/1/"]
PAGES += [f"quality/{name}.csv" for name in ("tests", "draws", "defects", "decisions", "clearance", "acceptances")]
ROUTES = [
    "projects/SITE/lots/",
    "projects/SITE/lots/1/",
    "projects/SITE/tests/",
    "projects/SITE/defects/",
    "tests-due/",
]


def queries(act, mentioning=""):
    with CaptureQueriesContext(connection) as captured:
        act()
    return sum(mentioning in query["sql"] for query in captured)


@pytest.mark.parametrize("step", ["drilled", "cleaned", "injected"])
def test_work_before_setting_costs_no_query(site, step):
    at = timezone.now() - timedelta(hours=1)
    by_step = {record["step"]: record for record in site.installation(site.anchor(), at)}
    steps = list(by_step)
    site.send([by_step[earlier] for earlier in steps[: steps.index(step)]])
    assert queries(lambda: site.send([by_step[step]]), "quality_") == 0


def test_notes_and_judging_again_cost_no_query(site):
    anchors = installed(site, 3)
    pass_all(site)
    accept(site, anchors)
    assert queries(lambda: site.record(anchors[0], "noted", note="Formwork is up"), "quality_") == 0
    assert queries(lambda: rejudge(site.project, [anchor.pk for anchor in anchors]), "quality_") == 0


def test_setting_fifty_bars_costs_no_more_queries_than_setting_ten(site):
    few, many = site.anchors(10), site.anchors(50, diameter_mm=12)
    at = timezone.now() - timedelta(hours=1)
    counts = [queries(lambda bars=bars: site.install(bars, at), "quality_") for bars in (few, many)]
    assert counts[0] == counts[1] <= 10


def test_pages_and_lists_take_the_same_queries_as_the_project_grows(site):
    client, api = site.client(site.engineer), site.api(site.engineer)

    def grow_and_count(count):
        anchors = site.anchors(count)
        site.install(anchors[:2], drilled={"depth_mm": 300})
        site.install(anchors[2:])
        decide(site, anchors[:2], "accept")
        pass_all(site)
        accept(site, anchors[1:])
        installed(site, count)
        pages = {path: queries(lambda path=path: client.get(site.url(path))) for path in PAGES}
        return pages | {path: queries(lambda path=path: api.get(f"/api/v1/{path}")) for path in ROUTES}

    assert grow_and_count(3) == grow_and_count(12)
