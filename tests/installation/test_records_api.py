import threading
import uuid

import pytest
from django.db import IntegrityError, connection, transaction
from django.test.utils import CaptureQueriesContext

from apps.common.hashing import link_digest
from apps.installation.judging import photo_arrived
from apps.installation.models import Record
from apps.projects.files import store_file
from apps.projects.models import AuditEntry, Batch
from tests.installation.helpers import NOW, ago

pytestmark = pytest.mark.time_machine(NOW, tick=False)


def post(site, records, user=None):
    answer = site.api(user or site.installer).post("/api/v1/records/", {"sent_at": NOW, "records": records})
    assert answer.status_code == 200, answer.content
    return answer.json()["results"]


def statuses(site, records, user=None):
    return [result["status"] for result in post(site, records, user)]


def test_a_record_is_safe_to_send_again_and_other_content_conflicts(site):
    record = site.draft(site.anchor(), "drilled")
    respelt = record | {"at": "2026-03-10T13:00:00+01:00", "data": record["data"] | {"depth_mm": 460}}
    other = record | {"data": record["data"] | {"depth_mm": 470}}
    assert post(site, [record, record]) == [{"id": record["id"], "status": s} for s in ("stored", "duplicate")]
    assert statuses(site, [respelt, other]) == ["duplicate", "conflict"]
    assert Record.objects.get().data["depth_mm"] == 460


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"id": "7"}, "id: must be a UUID"),
        ({"anchor": 10**12}, "anchor: there is no such anchor"),
        ({"anchor": True}, "anchor: must be a number"),
        ({"step": "accepted"}, "step: must be one of drilled"),
        ({"at": "2026-03-10T12:00"}, "at: must be a date and time with its zone"),
        ({"at": "0001-01-01T00:00+05:00"}, "at: must lie between"),
        ({"data": []}, "data: must be an object"),
        ({"data": {"drill_mm": 20, "drilling": "hammer"}}, "depth_mm: a value is required"),
        ({"data": {"depth_mm": "deep", "drill_mm": 20, "drilling": "hammer"}}, "depth_mm: must be a number"),
        ({"data": {"depth_mm": -1, "drill_mm": 20, "drilling": "hammer"}}, "depth_mm: must be at least 0"),
        ({"step": "noted", "data": {"note": "a\x00"}}, "data.note holds a character that is not text"),
        ({"step": "noted", "data": {"more": "a" * 40_000}}, "data: must be at most"),
        ({"step": "noted", "data": {"photos": ["../x"]}}, "photos.0: must be a SHA-256"),
        ({"corrects": str(uuid.UUID(int=1))}, "reason: a correction needs one"),
        ({"step": "voided", "data": {"step": "drilled"}}, "corrects: must be the id of another record"),
    ],
)
def test_a_bad_record_names_its_field_and_blocks_no_other(site, change, reason):
    anchor = site.anchor()
    bad, good, junk = post(site, [site.draft(anchor, "drilled") | change, site.draft(anchor, "drilled"), 5])
    assert (bad["status"], good["status"], junk["status"]) == ("invalid", "stored", "invalid")
    assert reason in bad["reason"]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ({"records": []}, "sent_at: a value is required"),
        ({"sent_at": NOW, "records": [{}] * 2001}, "at most 2000 records"),
        ([], "must be an object"),
    ],
)
def test_a_bad_batch_is_refused_with_its_cause(site, body, cause):
    answer = site.api(site.installer).post("/api/v1/records/", body)
    assert answer.status_code == 400
    assert cause in answer.json()["detail"]


def test_each_role_writes_only_its_own_part(site, other_site):
    anchor = site.anchor()
    people = [site.installer, site.tester, site.supervisor, site.engineer, site.viewer, site.administrator]
    stored = {
        step: [
            person.username
            for person in [*people, other_site.installer]
            if statuses(site, [site.draft(anchor, step, base_temp_c=20)], person) == ["stored"]
        ]
        for step in ("drilled", "tested", "temperature")
    }
    assert stored == {
        "drilled": ["installer"],
        "tested": ["tester", "supervisor"],
        "temperature": ["installer", "tester", "supervisor"],
    }


def test_a_correction_cannot_reach_another_step_or_anchor(site):
    first, second = site.anchors(2)
    drilling = site.record(first, "drilled")
    wrong = [site.draft(second, "drilled", corrects=drilling), site.draft(first, "cleaned", corrects=drilling)]
    assert statuses(site, wrong) == ["invalid", "invalid"]


def test_unknown_fields_are_kept_and_a_new_batch_joins_the_register(site):
    anchor = site.anchor()
    site.install(anchor, injected={"batch": " ab-12 ", "humidity": 0.5})
    listed = site.api(site.viewer).get(f"/api/v1/records/?anchor={anchor.pk}&step=injected").json()["results"]
    assert [(row["data"]["humidity"], row["author"]) for row in listed] == [(0.5, "installer")]
    assert list(Batch.objects.values_list("number", "mortar", "expires")) == [("ab-12", "HIT-RE 500", "2099-12")]


def test_a_missing_photo_blocks_acceptance_until_it_arrives_and_never_holds(site):
    anchor, sha256 = site.anchor(), "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"  # of "abc"
    site.install(anchor, injected={"photos": [sha256]})
    assert (anchor.state, anchor.facts["blockers"]) == ("cured", ["photo-missing"])
    store_file(project=site.project, content=b"abc", content_type="image/jpeg", by=site.installer)
    photo_arrived(site.project, sha256)
    anchor.refresh_from_db()
    assert anchor.ready


def test_an_anchor_shows_its_spec_state_and_findings(site, other_site):
    held, planned = site.anchors(2)
    site.install(held, ago(1), injected={"expires": "2025-01"})
    api = site.api(site.viewer)
    shown = api.get(f"/api/v1/anchors/{held.pk}/").json()
    assert (shown["label"], shown["state"], shown["cure_due_at"]) == ("A1", "held", "2026-03-10T23:00:00Z")
    assert [finding["code"] for finding in shown["findings"]] == ["expired-mortar"]
    # 0.00094 · 460 · (20² − 16²) = 62.3 ml, rounded up.
    spec = {"source": "sto-023", "mortar": "hit-re-500", "diameter_mm": 16, "drill_mm": 20, "drilling": "hammer"}
    assert shown["spec"].items() >= (spec | {"depth_mm": 460, "volume_ml": 63, "torque_nm": None}).items()
    page = api.get("/api/v1/anchors/?state=planned").json()
    assert ([row["id"] for row in page["results"]], page["next"]) == ([planned.pk], None)
    outsider = site.api(other_site.supervisor)
    assert outsider.get(f"/api/v1/anchors/{held.pk}/").status_code == 404
    assert [outsider.get(f"/api/v1/{rows}/").json()["results"] for rows in ("anchors", "records")] == [[], []]


def test_the_database_refuses_to_change_or_delete_a_record(site):
    site.record(site.anchor(), "drilled")
    for change in (lambda: Record.objects.update(step="cleaned"), Record.objects.all().delete):
        with pytest.raises(IntegrityError, match="never changed"), transaction.atomic():
            change()


def test_reading_and_storing_take_no_query_for_each_row(site):
    counts = []
    for size in (2, 8):
        records = [site.draft(anchor, "drilled") for anchor in site.anchors(size)]
        api = site.api(site.installer)
        with CaptureQueriesContext(connection) as queries:
            api.post("/api/v1/records/", {"sent_at": NOW, "records": records})
            api.get("/api/v1/anchors/")
        counts.append(len(queries))
    assert counts[0] == counts[1]


@pytest.mark.django_db(transaction=True)
def test_phones_that_send_at_once_store_each_record_once_in_one_chain(site):
    anchors = site.anchors(5)
    records = [record for anchor in anchors for record in site.installation(anchor, ago(1))]
    results, start = [], threading.Barrier(4)

    def phone(share):
        start.wait()
        results.extend(statuses(site, share))
        connection.close()

    shares = [records, records[::-1], records[::2], records[1::2]]
    threads = [threading.Thread(target=phone, args=[share]) for share in shares]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert (results.count("stored"), results.count("duplicate")) == (20, 40)
    assert set(site.project.anchors.values_list("state", flat=True)) == {"curing"}
    head = ""
    for link in sorted([*Record.objects.all(), *AuditEntry.objects.all()], key=lambda link: link.position):
        head = link_digest(head, link.content())
        assert link.digest == head
