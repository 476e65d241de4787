import hashlib
import hmac
import json
import time
from contextlib import suppress

import pytest
from django.utils import timezone

from apps.notifications.channels import webhook as channel
from apps.notifications.channels.addresses import is_public
from apps.notifications.models import Delivery, Webhook
from apps.notifications.services.outbox import deliver
from apps.projects.models import AuditEntry


def add(site, url, **more):
    return site.client(site.administrator).post("/webhooks/new/", {"url": url, "kinds": ["cure-complete"], **more})


@pytest.fixture
def webhook(site, receiver, settings):
    settings.HOLDFAST_PRIVATE_WEBHOOKS = True
    assert add(site, f"{receiver.url}/hook?key=hidden", project=site.project.pk).status_code == 302
    return Webhook.objects.get()


def test_an_event_is_posted_once_with_a_signature_that_the_receiver_can_check(site, tell, webhook, receiver):
    tell(site.installer, site.supervisor, subjects=[4, 5])
    deliver("webhook")
    [request] = receiver.received
    event = json.loads(request.body)
    assert request.path == "/hook?key=hidden"
    assert (event["kind"], event["project"], event["anchors"]) == ("cure-complete", "SITE", [4, 5])
    signed = request.headers["Holdfast-Timestamp"].encode() + b"." + request.body
    expected = hmac.new(webhook.secret.encode(), signed, hashlib.sha256).hexdigest()
    assert request.headers["Holdfast-Signature"] == f"sha256={expected}"
    assert abs(int(request.headers["Holdfast-Timestamp"]) - time.time()) < 300


def test_it_gets_only_its_kinds_from_its_project_even_with_nobody_to_tell(site, other_site, tell, webhook):
    tell(kind="defect-opened")
    tell(project=other_site.project)
    tell()
    assert [(row.event["kind"], row.event["project"]) for row in Delivery.objects.all()] == [("cure-complete", "SITE")]


def test_a_retry_repeats_the_event_and_no_redirect_is_followed(site, tell, webhook, receiver, time_machine):
    time_machine.move_to(timezone.now())
    receiver.answers = [(500, {}), (307, {"Location": f"{receiver.url}/elsewhere"})]
    tell()
    for _ in range(4):
        deliver("webhook")
        time_machine.shift(60)
    assert len(receiver.received) == 3
    assert len({(request.path, request.body) for request in receiver.received}) == 1


def test_an_event_that_the_receiver_rejects_does_not_block_the_next(site, tell, webhook, receiver):
    receiver.answers = [(422, {})]
    tell()
    tell()
    deliver("webhook")
    page = site.client(site.administrator).get(f"/webhooks/{webhook.pk}/").text
    assert all(words in page for words in ["Given up", "HTTP 422", "Delivered"])


def test_a_receiver_that_answers_a_byte_at_a_time_is_cut_off(tell, webhook, receiver, monkeypatch):
    def trickle(stream):
        with suppress(OSError):
            stream.write(b"HTTP/1.1")
            for _ in range(200):
                stream.write(b" ")
                time.sleep(0.05)
            stream.write(b"200 OK\r\n\r\n")

    monkeypatch.setattr(channel, "TIMEOUT_S", 0.3)
    receiver.answers = [trickle]
    tell()
    deliver("webhook")
    assert Delivery.objects.get().error == "There was no HTTP answer in time."


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost"])
def test_a_private_address_is_refused_when_it_is_entered(site, receiver, host):
    assert f"{host} is a private address" in add(site, f"http://{host}:{receiver.server_port}/").text
    assert not Webhook.objects.exists()


def test_an_address_is_checked_again_when_it_is_called(tell, webhook, receiver, settings):
    settings.HOLDFAST_PRIVATE_WEBHOOKS = False
    tell()
    deliver("webhook")
    assert receiver.received == []
    assert "private address" in Delivery.objects.get().error


@pytest.mark.parametrize(
    "url", ["ftp://127.0.0.1/", "http://a:b@127.0.0.1/", "http://127.0.0.1:99999/", "http://[", "x"]
)
def test_a_malformed_address_is_refused(site, url):
    assert "Give an address that starts with https://" in add(site, url).text


def test_addresses_are_told_apart():
    private = (
        "127.0.0.1 10.0.0.1 172.16.0.1 192.168.1.1 169.254.0.1 100.64.0.1 0.0.0.0 224.0.0.1 255.255.255.255 "
        ":: ::1 fe80::1 fc00::1 ff0e::1 ::ffff:10.0.0.1 64:ff9b::a00:1 2002:a00:1::"
    )
    assert [address for address in private.split() if is_public(address)] == []
    assert all(map(is_public, ["172.32.0.1", "2a00::1"]))


def test_only_an_administrator_manages_webhooks(site, webhook):
    client = site.client(site.supervisor)
    for path in ["", "new/", f"{webhook.pk}/", f"{webhook.pk}/edit/"]:
        assert client.get(f"/webhooks/{path}").status_code == 403
    assert client.post(f"/webhooks/{webhook.pk}/", {"action": "remove"}).status_code == 403


def test_an_administrator_tests_renews_edits_and_removes_one(site, webhook, receiver):
    client, page = site.client(site.administrator), f"/webhooks/{webhook.pk}/"
    client.post(f"{page}edit/", {"url": f"{receiver.url}/hidden", "kinds": ["lot-held"]})
    client.post(page, {"action": "renew"})
    client.post(page, {"action": "ping"})
    deliver("webhook")
    assert [(one.path, json.loads(one.body)["kind"]) for one in receiver.received] == [("/hidden", "ping")]
    assert Webhook.objects.get().secret != webhook.secret
    client.post(page, {"action": "remove"})
    assert not Webhook.objects.exists()
    trail = AuditEntry.objects.filter(action__startswith="webhook").order_by("position")
    assert [entry.action for entry in trail] == ["webhook-saved", "webhook-saved", "webhook-removed"]
    assert "hidden" not in str([entry.content() for entry in trail])
