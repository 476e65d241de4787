import uuid
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from apps.installation.models import Phone
from apps.installation.phone import changes
from apps.installation.services import append_records
from apps.projects.models import Membership
from tests.quality import work

DEVICE = str(uuid.uuid4())


@pytest.fixture
def ask(site):
    api = site.api(site.installer)

    def post(after=None, **body):
        cursors = {project["code"]: project["cursor"] for project in after["projects"]} if after else {}
        response = api.post("/api/v1/sync/", {"device": DEVICE, "cursors": cursors, **body})
        assert response.status_code == 200, response.content
        return response.json()

    return post


def labels(answer):
    return sorted(anchor["label"] for sheet in answer["sheets"] for anchor in sheet["anchors"])


def test_a_new_phone_is_told_of_the_open_sheets_of_its_own_projects(site, other_site, ask):
    accepted = work.installed(site, 1)
    work.pass_all(site)
    work.accept(site, accepted)
    assert work.accepted(site) == 1
    open_sheet, unfilled, filled = site.sheet(2), site.anchor(), site.anchor()
    other_site.sheet()
    office = {"project": site.project, "author": site.supervisor}
    replace = {"decision": "replace", "findings": []}
    append_records(**office, step="decided", entries=[(unfilled, replace), (filled, replace)])
    site.record(filled, "filled")
    answer = ask()
    assert sorted(answer["fetch"]) == sorted([open_sheet.code, unfilled.sheet.code])
    assert [project["code"] for project in answer["projects"]] == ["SITE"]


def test_a_sheet_comes_whole_with_all_that_the_phone_needs(site, ask):
    anchors = site.anchors(2)
    site.install(anchors[0], drilled={"depth_mm": 440})
    answer = ask(ask(), want=[anchors[0].sheet.code])
    [sheet], [project] = answer["sheets"], answer["projects"]
    assert (sheet["whole"], sheet["revision"], sheet["spec"]["drill_mm"], len(sheet["positions"]["pins"])) == (
        True,
        1,
        20,
        2,
    )
    held = next(anchor for anchor in sheet["anchors"] if anchor["label"] == "A1")
    assert (held["state"], len(held["records"])) == ("held", 4)
    assert [found["text"] for found in held["findings"]] == ["Hole 20 mm too shallow: drill to 460 mm"]
    assert "drilled" in project["steps"]
    assert "tested" not in project["steps"]
    assert [tool["serial"] for tool in project["tools"]] == ["J-1", "W-1"]


def test_after_that_only_changed_anchors_come(site, ask):
    anchors = site.anchors(5)
    first = ask()
    assert ask(first)["sheets"] == []
    site.record(anchors[3], "drilled")
    second = ask(first)
    assert (labels(second), second["sheets"][0]["whole"]) == (["A4"], False)
    assert ask(second)["sheets"] == []


def test_a_sync_of_one_change_makes_the_same_queries_in_a_larger_project(site, ask):
    def queries_for_one_change(anchor):
        before = ask()
        site.record(anchor, "drilled")
        with CaptureQueriesContext(connection) as queries:
            assert labels(ask(before)) == [anchor.label]
        return len(queries)

    small = queries_for_one_change(site.anchor())
    site.install(site.anchors(30))
    assert queries_for_one_change(site.anchors(30)[0]) == small


def test_a_long_absence_is_made_up_sheet_by_sheet(site, ask, monkeypatch):
    monkeypatch.setattr(changes, "ANCHORS_PER_ANSWER", 3)
    before = ask()
    older, newer = site.sheet(3), site.sheet(3, prefix="B")
    told = ask(before)
    assert (told["sheets"], told["fetch"]) == ([], [newer.code, older.code])
    part = ask(told, want=told["fetch"])
    assert (labels(part), part["fetch"]) == (["B1", "B2", "B3"], [older.code])


def test_a_cursor_from_after_a_restored_backup_starts_again(site, ask):
    sheet = site.sheet()
    answer = ask(cursors={"SITE": 10**6})
    assert (answer["projects"][0]["restarted"], answer["fetch"]) == (True, [sheet.code])


def test_outsiders_and_removed_people_get_nothing(site, other_site, ask):
    own, foreign = site.sheet(), other_site.sheet()
    assert ask(want=[foreign.code], cursors={"OTHER": 0})["sheets"] == []
    Membership.objects.filter(user=site.installer).delete()
    answer = ask(want=[own.code], cursors={"SITE": 0})
    assert (answer["projects"], answer["sheets"], answer["fetch"]) == ([], [], [])


def test_a_phone_is_remembered_with_what_it_still_holds(site, ask):
    oldest = timezone.now() - timedelta(hours=3)
    ask(unsent=7, oldest_unsent_at=oldest.isoformat())
    phone = site.project.phones.get()
    assert (phone.user, phone.unsent, phone.oldest_unsent_at) == (site.installer, 7, oldest)
    ask()
    assert Phone.objects.values_list("unsent", "oldest_unsent_at").get() == (0, None)


def test_a_bad_report_names_its_field(site):
    response = site.api(site.installer).post("/api/v1/sync/", {"device": "mine", "unsent": -1})
    assert (response.status_code, set(response.json()["fields"])) == (400, {"device", "unsent"})
