"""Testing and accepting through the REST API alone."""

from datetime import timedelta

import pytest
from django.utils import timezone

from apps.quality.models import Draw
from tests.quality.work import installed, prove

BASE = "/api/v1/projects/SITE/"


def post_test(site, anchor, **measured):
    body = {"sent_at": timezone.now().isoformat(), "records": [site.draft(anchor, "tested", **measured)]}
    assert site.api(site.tester).post("/api/v1/records/", body).json()["results"][0]["status"] == "stored"


def test_from_the_draw_through_a_failure_to_a_cleared_sheet(site):
    anchors = {anchor.pk: anchor for anchor in installed(site, 4)}
    tester, engineer, supervisor = map(site.api, (site.tester, site.engineer, site.supervisor))
    (first,) = tester.get("/api/v1/tests-due/").json()["results"]
    assert (first["why"], first["due"], first["max_displacement_mm"]) == ("drawn", True, 1.6)

    (draw,) = tester.get(f"{BASE}lots/1/").json()["blocks"][0]["draws"]
    assert supervisor.post(f"{BASE}draws/{draw['id']}/replace/", {"reason": "Behind a pipe"}).status_code == 200
    (second,) = tester.get("/api/v1/tests-due/?project=SITE").json()["results"]
    post_test(site, anchors[second["anchor"]], load_kn=30)
    assert [test["outcome"] for test in tester.get(f"{BASE}tests/").json()["results"]] == ["failed"]
    assert [(lot["status"], lot["waits_for"]) for lot in tester.get(f"{BASE}lots/").json()["results"]] == [
        ("held", "engineer")
    ]

    (defect,) = engineer.get(f"{BASE}defects/?stage=decision").json()["results"]
    (finding,) = defect["findings"]
    assert (finding["code"], finding["measured"]) == ("test-failed", "30 kN")
    assert engineer.get(f"/api/v1/anchors/{defect['anchor']}/as-built/").json()[0]["result"]["steps"]
    decision = {"decision": "accept", "reason": "The jack's hose burst"}
    stale = engineer.post(f"{BASE}decisions/", decision | {"defects": [{"number": 1, "findings": []}]})
    assert (stale.status_code, list(stale.json()["fields"])) == (400, ["defects"])
    engineer.post(f"{BASE}decisions/", decision | {"defects": [{"number": 1, "findings": [finding["key"]]}]})
    story = engineer.get(f"{BASE}defects/1/").json()
    assert (story["stage"], story["decisions"][0]["reason"], story["replacement"]) == (
        "closed",
        decision["reason"],
        None,
    )

    refused = supervisor.post(f"{BASE}acceptances/", {"anchors": list(anchors)}).json()["refused"]
    assert [one["obstacles"][0]["code"] for one in refused] == ["lot-held"] * 4
    lot = engineer.get(f"{BASE}lots/1/").json()
    assert lot["possible_orders"] == ["resample", "resume", "test-all"]
    engineer.post(f"{BASE}lots/1/orders/", {"order": "resample", "reason": "To be sure", "failures": lot["failures"]})
    post_test(site, anchors[tester.get("/api/v1/tests-due/").json()["results"][0]["anchor"]])

    assert tester.get(f"{BASE}sheets/1/clearance/").json()["obstacles"][0]["anchors"] == list(anchors)
    answer = supervisor.post(f"{BASE}acceptances/", {"anchors": list(anchors)}).json()
    assert answer == {"accepted": list(anchors), "refused": []}
    assert tester.get(f"{BASE}sheets/1/clearance/").json()["clear"] is True
    engineer.post(f"{BASE}reopenings/", {"anchors": list(anchors)[:1], "reason": "Bent by the crane"})
    assert tester.get(f"{BASE}sheets/1/clearance/").json()["clear"] is False


def test_the_phone_can_fetch_tests_before_they_are_due_but_only_its_own_projects(site, other_site):
    installed(other_site, 1)
    anchors = site.anchors(3)
    site.install(anchors[:2], timezone.now() - timedelta(hours=1))
    assert site.api(site.supervisor).post(f"{BASE}lots/1/close-block/").json()["blocks"][0]["closed_by"] == "supervisor"
    api = site.api(site.tester)
    assert api.get("/api/v1/tests-due/").json()["results"] == []
    (row,) = api.get("/api/v1/tests-due/?upcoming=true").json()["results"]
    assert (row["project"], row["due"]) == ("SITE", False)
    assert api.get("/api/v1/tests-due/?project=OTHER").json()["results"] == []


def test_tests_due_come_in_pages(site):
    installed(site, 30)
    api = site.api(site.tester)
    first = api.get("/api/v1/tests-due/?page_size=2").json()
    assert (len(first["results"]), len(api.get(first["next"]).json()["results"])) == (2, 1)


def test_the_programme_is_read_by_all_and_checked_when_set(site):
    api = site.api(site.engineer)
    assert site.api(site.viewer).get(f"{BASE}programme/").json()["kind"] == "phased"
    assert list(api.put(f"{BASE}programme/", {"kind": "fixed-rate", "percent": 0}).json()["fields"]) == ["percent"]
    assert api.put(f"{BASE}programme/", {"kind": "fixed-rate", "percent": 25}).json()["percent"] == 25


@pytest.mark.parametrize("outsider", [False, True])
def test_no_write_is_open_to_other_roles_or_projects(site, other_site, outsider):
    anchor = installed(site, 2)[0]
    draw = Draw.objects.get()
    prove(site, fail=True)
    api = site.api(other_site.engineer if outsider else site.tester)
    body = {"reason": "Why not", "anchors": [anchor.pk], "order": "resume", "failures": [], "kind": "phased"}
    body |= {"decision": "accept", "defects": [{"number": 1, "findings": []}]}
    paths = ["lots/1/orders/", "lots/1/close-block/", f"draws/{draw.pk}/replace/", "decisions/", "acceptances/"]
    answers = [api.post(BASE + path, body) for path in [*paths, "reopenings/"]] + [api.put(f"{BASE}programme/", body)]
    assert {answer.status_code for answer in answers} == {404 if outsider else 403}
    assert api.get(f"/api/v1/anchors/{anchor.pk}/as-built/").status_code == (404 if outsider else 200)
