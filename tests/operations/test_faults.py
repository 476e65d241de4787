"""Real processes, with two of each kind, and a fault in each test. Nothing may be lost, and no cure told twice."""

import asyncio
import resource
import socket
import threading
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
import requests

from tests.operations.compose import command_of
from tests.operations.crew import photo, seed
from tests.services import Holdfast, MailServer, answering, program, query, start_redis, wait_for

pytestmark = pytest.mark.process

SHEETS, ANCHORS = 8, 40


@pytest.fixture(scope="module")
def plant(postgres, tmp_path_factory):
    folder = tmp_path_factory.mktemp("faults")
    with ExitStack() as stack:
        redis, smtp, database = start_redis(folder, stack), MailServer(), postgres.fresh()
        stack.callback(smtp.stop)
        holdfast = Holdfast(folder / "data", stack, DATABASE_URL=database, REDIS_URL=redis.url, **smtp.env)
        crew = seed(holdfast, *[ANCHORS] * SHEETS)
        webs = [holdfast.serve(wait=False) for _ in range(2)]
        workers, beats = (
            [holdfast.start(program("celery"), *command_of(service)[1:]) for _ in range(2)]
            for service in ["worker", "beat"]
        )
        for web in webs:
            answering(web)
        yield SimpleNamespace(
            files=holdfast.folder / "files",
            redis=redis,
            smtp=smtp,
            database=database,
            crew=crew,
            webs=webs,
            web=webs[0],
            workers=workers,
            beats=beats,
        )


@pytest.fixture
def anchors(plant):
    """Those of a sheet that no other test has used."""
    wait_for(lambda: healthy(plant), "the sweep to run and the outbox to empty")
    plant.smtp.messages.clear()
    plant.smtp.on_message = None
    return plant.crew.sheets.pop()


def healthy(plant):
    health = requests.get(f"{plant.web.url}/healthz").json()
    return health["status"] == "ok" and health["outbox_waiting"] == 0


def kept(plant, route):
    return [path.read_bytes() for path in plant.files.rglob(route.split("/")[-2] + "*")]


def cure_mails(plant, name):
    return [message for message in plant.smtp.to(name) if "Cured" in message["Subject"]]


def assert_each_cure_told_once(plant, anchors, *, repeats=0):
    wait_for(lambda: set(plant.crew.told(plant.web, anchors)) == set(anchors), "every cure to reach the inbox")
    wait_for(lambda: healthy(plant), "the outbox to empty")
    for role in ["installer", "supervisor"]:
        assert plant.crew.told(plant.web, anchors, role) == anchors
        inbox = plant.crew.rows(plant.web, "notifications/?kind=cure-complete", role)
        messages = sum(message["anchors"][0] in anchors for message in inbox)
        mails = [mail["Message-ID"] for mail in cure_mails(plant, role)]
        assert len(set(mails)) == messages
        assert len(mails) - messages <= repeats


def assert_stored_once(plant, anchors, acknowledged):
    span = f"anchor_id BETWEEN {anchors[0]} AND {anchors[-1]}"
    stored = [row[0] for row in query(plant.database, f"SELECT uuid::text FROM installation_record WHERE {span}")]
    assert len(acknowledged) == 4 * len(anchors)
    assert sorted(stored) == sorted(acknowledged)


def test_a_cure_is_mailed_by_a_real_worker_and_beat(plant, anchors):
    assert set(plant.crew.send(plant.web, plant.crew.installation(anchors, cured_in_s=3))) == {"stored"}
    assert_each_cure_told_once(plant, anchors)
    assert len(cure_mails(plant, "installer")) == len(cure_mails(plant, "supervisor")) == 1
    assert cure_mails(plant, "viewer") == []


def test_two_of_every_process_double_nothing(plant, anchors):
    records, statuses = plant.crew.installation(anchors), []
    phones = [threading.Thread(target=lambda w=web: statuses.extend(plant.crew.send(w, records))) for web in plant.webs]
    for phone in phones:
        phone.start()
    for phone in phones:
        phone.join()
    assert (statuses.count("stored"), statuses.count("duplicate")) == (len(records), len(records))
    assert_stored_once(plant, anchors, [record["id"] for record in records])
    assert_each_cure_told_once(plant, anchors)


def test_a_server_killed_in_mid_upload_loses_nothing_that_it_acknowledged(plant, anchors):
    route, content = photo(600)
    head = f"PUT /api/v1/{route} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {len(content)}\r\n"
    head += f"Content-Type: image/jpeg\r\nAuthorization: Token {plant.crew.tokens['installer']}\r\n\r\n"
    with (
        plant.crew.syncing([plant.web] * 3, anchors) as acknowledged,
        socket.create_connection(("127.0.0.1", plant.web.port)) as upload,
    ):
        upload.sendall(head.encode() + content[: len(content) // 2])
        wait_for(lambda: acknowledged, "the first records")
        plant.web.kill()
        assert len(acknowledged) < 4 * len(anchors)
        plant.web.start()
    assert_stored_once(plant, anchors, acknowledged)
    assert plant.crew.call(plant.web, "GET", route).status_code == 404
    assert plant.crew.call(plant.web, "PUT", route, data=content).ok
    assert kept(plant, route) == [content]
    assert_each_cure_told_once(plant, anchors)


def test_a_worker_killed_in_mid_delivery_repeats_the_mail_rather_than_lose_it(plant, anchors):
    killed = threading.Event()

    async def take_but_never_answer(message):
        while "Cured" in message["Subject"] and not killed.is_set():
            await asyncio.sleep(0.05)

    plant.smtp.on_message = take_but_never_answer
    plant.crew.send(plant.web, plant.crew.installation(anchors))
    wait_for(lambda: cure_mails(plant, "installer") and cure_mails(plant, "supervisor"), "the mails to be under way")
    for worker in plant.workers:
        worker.kill()
    killed.set()
    # Two minutes pass: the dead workers' leases end, and their last sweep grows stale.
    query(plant.database, "UPDATE notifications_delivery SET due_at = due_at - interval '2 minutes'")
    query(plant.database, "UPDATE notifications_pulse SET finished_at = finished_at - interval '2 minutes'")
    assert requests.get(f"{plant.web.url}/healthz").json()["troubles"] == ["sweep-stalled"]
    for worker in plant.workers:
        worker.start()
    assert_each_cure_told_once(plant, anchors, repeats=1)
    assert len(cure_mails(plant, "installer")) == 2


def test_redis_restarted_empty_loses_no_cure(plant, anchors):
    plant.redis.kill()
    try:
        assert set(plant.crew.send(plant.web, plant.crew.installation(anchors))) == {"stored"}
        for process in plant.workers + plant.beats:
            process.wait_until(lambda p=process: "onnect" in p.output, "it to miss the broker")
    finally:
        plant.redis.start()
    assert_each_cure_told_once(plant, anchors)


def test_postgresql_stopped_under_load_loses_nothing(plant, anchors, postgres):
    with plant.crew.syncing(plant.webs * 2, anchors) as acknowledged:
        wait_for(lambda: acknowledged, "the first records")
        postgres.crash()
        try:
            assert len(acknowledged) < 4 * len(anchors)
            health = requests.get(f"{plant.web.url}/healthz")
            assert (health.status_code, health.json()["status"]) == (503, "down")
            refused = plant.crew.post(plant.web, [])
            assert (refused.status_code, refused.headers["Retry-After"]) == (503, "30")
            wait_for(lambda: any("could not use the database" in w.output for w in plant.workers), "a sweep to fail")
        finally:
            postgres.start()
    assert_stored_once(plant, anchors, acknowledged)
    # The crash may have come between a mail and its mark, which leaves a lease to run out.
    query(plant.database, "UPDATE notifications_delivery SET due_at = now() WHERE due_at > now()")
    assert_each_cure_told_once(plant, anchors, repeats=2)


def test_a_stopped_mail_server_delays_the_mail_but_not_the_inbox(plant, anchors):
    plant.smtp.stop()
    try:
        plant.crew.send(plant.web, plant.crew.installation(anchors))
        wait_for(lambda: plant.crew.told(plant.web, anchors) == anchors, "the inbox")
        failed = "SELECT 1 FROM notifications_delivery WHERE error LIKE 'ConnectionRefused%' AND due_at IS NOT NULL"
        wait_for(lambda: query(plant.database, failed), "a delivery to fail")
        query(plant.database, "UPDATE notifications_delivery SET created_at = created_at - interval '6 minutes'")
        assert requests.get(f"{plant.web.url}/healthz").json()["troubles"] == ["outbox-growing"]
    finally:
        plant.smtp.start()
    assert_each_cure_told_once(plant, anchors)


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="Only Linux can limit a running process")
def test_a_disk_that_fills_under_a_photo_says_so_and_keeps_no_half_of_it(plant, anchors):
    """A limit on the server's file size fails its write part of the way through, as a full disk does."""
    route, content = photo(700, number=1)
    pid = plant.web.popen.pid
    before = resource.prlimit(pid, resource.RLIMIT_FSIZE)
    resource.prlimit(pid, resource.RLIMIT_FSIZE, (len(content) // 2, before[1]))
    try:
        refused = plant.crew.call(plant.web, "PUT", route, data=content)
        assert refused.status_code == 507
        assert "disk is full" in refused.json()["detail"]
        assert plant.crew.call(plant.web, "GET", route).status_code == 404
        assert kept(plant, route) == list(plant.files.rglob(".*")) == []
        assert set(plant.crew.send(plant.web, plant.crew.installation(anchors))) == {"stored"}
    finally:
        resource.prlimit(pid, resource.RLIMIT_FSIZE, before)
    assert plant.crew.call(plant.web, "PUT", route, data=content).ok
    assert kept(plant, route) == [content]
    assert_each_cure_told_once(plant, anchors)
