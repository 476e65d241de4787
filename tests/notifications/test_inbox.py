from datetime import UTC, datetime

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from apps.engine.messages import say
from apps.notifications.models import Delivery, Notification
from apps.notifications.selectors import wants
from apps.projects.models import Membership


def inbox(site, user, query=""):
    return site.api(user).get(f"/api/v1/notifications/{query}").json()["results"]


def test_the_inbox_lists_ones_own_messages_newest_first(site, tell):
    tell(site.installer, site.installer, site.supervisor, subjects=[7, 8])
    tell(site.installer, kind="cure-extended", subjects=[8])
    found = [(row["kind"], row["anchors"]) for row in inbox(site, site.installer)]
    assert found == [("cure-extended", [8]), ("cure-complete", [7, 8])]
    assert len(inbox(site, site.supervisor)) == 1
    assert inbox(site, site.administrator) == []


def test_a_message_falls_with_its_transaction(site, tell, mail):
    with transaction.atomic():
        tell(site.installer)
        assert Delivery.objects.exists()
        transaction.set_rollback(True)
    assert not Notification.objects.exists()
    assert not Delivery.objects.exists()


def test_times_are_given_in_the_projects_zone(site, tell):
    until = say("Do not load until {time}.", time=datetime(2026, 7, 1, 22, 30, tzinfo=UTC))
    tell(site.installer, body=say("{advice}", advice=until))
    assert inbox(site, site.installer)[0]["body"] == "Do not load until 02 Jul 2026, 00:30."


def test_someone_who_leaves_a_project_loses_its_messages(site, tell):
    [message] = tell(site.installer)
    Membership.objects.filter(user=site.installer).delete()
    assert inbox(site, site.installer) == []
    assert site.client(site.installer).get(f"/inbox/{message.pk}/").status_code == 404


def test_only_ones_own_messages_can_be_marked_or_opened(site, tell):
    mine, theirs = tell(site.installer, site.supervisor)
    [later] = tell(site.installer)
    api = site.api(site.installer)
    answer = api.post("/api/v1/notifications/read/", {"ids": [mine.pk, theirs.pk]})
    assert answer.json() == {"unread": 1, "newest": later.pk}
    assert [row["id"] for row in inbox(site, site.installer, "?unread=true")] == [later.pk]
    assert api.post("/api/v1/notifications/read/", {}).json()["unread"] == 0
    assert site.client(site.installer).get(f"/inbox/{theirs.pk}/").status_code == 404
    assert inbox(site, site.supervisor)[0]["read_at"] is None
    assert site.client(site.supervisor).get(f"/inbox/{theirs.pk}/").url == "/projects/SITE/sheets/1/"
    assert inbox(site, site.supervisor)[0]["read_at"]


def test_marking_all_spares_what_arrived_after_the_page_was_shown(site, tell):
    [seen], [unseen] = tell(site.installer), tell(site.installer, kind="cure-extended")
    site.client(site.installer).post("/inbox/read/", {"through": seen.pk})
    assert list(Notification.objects.filter(read_at=None)) == [unseen]


def test_the_page_keeps_text_as_text_and_asks_no_more_for_more_messages(site, tell):
    client = site.client(site.installer)
    tell(site.installer, title="<b>A01</b>")
    assert "&lt;b&gt;A01&lt;/b&gt;" in client.get("/inbox/").text
    with CaptureQueriesContext(connection) as few:
        client.get("/inbox/")
    queries = len(few)
    for _ in range(40):
        tell(site.installer)
    with CaptureQueriesContext(connection) as many:
        client.get("/inbox/")
    assert len(many) == queries


def choose(site, *choices):
    return site.api(site.installer).put("/api/v1/notification-choices/", {"choices": choices})


def test_a_muted_kind_reaches_the_inbox_but_not_the_outbox(site, tell, mail):
    answer = choose(site, {"kind": "test-due", "email": False}, {"kind": "digest", "email": False}).json()
    assert {"kind": "test-due", "label": "A proof test is due", "email": False, "push": True} in answer["choices"]
    assert (wants(site.installer, "digest"), wants(site.tester, "digest")) == (False, True)
    tell(site.installer, site.tester, kind="test-due")
    assert len(inbox(site, site.installer)) == 1
    assert [row.notification.user for row in Delivery.objects.all()] == [site.tester]
    choose(site, {"kind": "digest", "email": True})
    assert (wants(site.installer, "digest"), wants(site.installer, "test-due")) == (True, False)


@pytest.mark.parametrize("channel", ["email", "push"])
def test_nobody_can_hear_of_a_cure_yet_miss_its_withdrawal(site, channel):
    refused = choose(site, {"kind": "cure-extended", channel: False})
    assert refused.status_code == 400
    assert "Keep it on, or turn both off" in refused.json()["detail"]
    both = [{"kind": kind, channel: False} for kind in ("cure-extended", "cure-complete")]
    assert choose(site, *both).status_code == 200
    assert choose(site, {"kind": "cure-complete", channel: True}).status_code == 400


def test_the_choices_page_saves_its_ticks(site):
    client = site.client(site.installer)
    ticks = {name: "on" for name in client.get("/inbox/choices/").context["form"].fields if name != "lot-held.push"}
    assert client.post("/inbox/choices/", ticks).status_code == 302
    assert (wants(site.installer, "lot-held", "push"), wants(site.installer, "lot-held", "email")) == (False, True)


def test_with_no_mail_server_nothing_is_queued_and_the_page_says_so(site, tell):
    tell(site.installer)
    assert not Delivery.objects.exists()
    assert "this installation has no mail server" in site.client(site.installer).get("/inbox/choices/").text
