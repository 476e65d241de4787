import uuid

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.engine.messages import Refused
from apps.projects.models import AuditEntry
from apps.sheets.services import place_anchors, remove_plan, rename_plan
from tests.sheets.given import anchors_of, picture, plan, starters


@pytest.fixture
def pinned(site):
    """A plan of 1000 × 600 pixels, with one of three anchors at (100, 600)."""
    sheet, drawing = starters(site), plan(site)
    place_anchors(sheet=sheet, plan=drawing, by=site.engineer, pins={anchors_of(sheet)[0].pk: (100, 600)})
    return drawing


def change(site, drawing, size=None, name="Level 1"):
    file = {"file": SimpleUploadedFile("level-b.png", picture(size=size))} if size else {}
    return site.client(site.supervisor).post(site.url(f"plans/{drawing.pk}/change/"), {"name": name, "page": 1, **file})


def last_actions(count):
    return list(AuditEntry.objects.order_by("position").values_list("action", flat=True))[-count:]


def test_a_plan_is_renamed(site, pinned):
    assert change(site, pinned, name=" Level  −1 ").url == pinned.get_absolute_url()
    assert (site.project.plans.get().name, last_actions(1)) == ("Level −1", ["plan-renamed"])
    api, route = site.api(site.engineer), f"/api/v1/plans/{pinned.pk}/rename/"
    assert api.post(route, {"name": "Basement"}).json()["name"] == "Basement"
    assert list(api.post(route, {"name": "\u200b"}).json()["fields"]) == ["name"]


def test_pins_keep_their_places_on_a_new_drawing_and_phones_fetch_it(site, pinned):
    site.project.refresh_from_db()
    phone = {"device": uuid.uuid4(), "cursors": {"SITE": site.project.change_count}}
    answer = change(site, pinned, (1500, 900))

    new = site.project.plans.get()
    assert (answer.url, new.name, new.original.name) == (new.get_absolute_url(), "Level 1", "level-b.png")
    assert last_actions(3) == ["plan-added", "pins-moved", "plan-removed"]
    [sheet] = site.api(site.installer).post("/api/v1/sync/", phone).json()["sheets"]
    assert [(pin["x"], pin["y"]) for pin in sheet["positions"]["pins"]] == [(150, 900)]
    assert sheet["positions"]["image"] == new.image_url != f"/api/v1/plans/{pinned.pk}/image/"


def test_a_page_of_other_proportions_replaces_only_a_plan_with_no_pins(site, pinned):
    assert "Take S-01 off the plan first" in change(site, pinned, (600, 1000), name="Turned").text
    assert site.project.plans.values_list("pk", "name").get() == (pinned.pk, "Level 1")

    upload = {"file": SimpleUploadedFile("turned.png", picture(size=(600, 1000)))}
    route = f"/api/v1/plans/{plan(site, 'Level 2').pk}/replace/"
    new = site.api(site.engineer).post(route, upload, format="multipart").json()
    assert (new["name"], new["width_px"], site.project.plans.count()) == ("Level 2", 600, 2)


def test_a_plan_that_someone_has_just_removed_is_not_brought_back(site):
    stale = plan(site)
    remove_plan(plan=site.project.plans.get(), by=site.engineer)
    with pytest.raises(Refused, match="no such plan"):
        rename_plan(plan=stale, by=site.engineer, name="Level 2")
