import csv
from datetime import UTC, date, datetime, timedelta
from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook
from PIL import Image

from apps.projects.models import AuditEntry, StoredFile, Training
from apps.projects.selectors.cover import cover
from apps.projects.selectors.tables import TABLES
from apps.projects.services import documents
from apps.projects.signals import register_changed

API = "/api/v1/projects/SITE/"
DATES = {"valid_from": "2030-01-01", "valid_until": "2030-12-31"}
WHY = {"reason": "Recalled by the maker"}


def picture(kind, shade=0):
    content = BytesIO()
    Image.linear_gradient("L").rotate(shade).save(content, kind)
    return content.getvalue()


def submit(api, content, name="sheet.pdf"):
    upload = {"file": SimpleUploadedFile(name, content)}
    return api.post(f"{API}submittals/safety-data/files/", upload, format="multipart")


@pytest.fixture
def keeper(site):
    return site.api(site.supervisor)


@pytest.fixture
def announced():
    heard = []

    def listen(sender, signal, project, **subject):
        heard.extend((name, str(value)) for name, value in subject.items())

    register_changed.connect(listen)
    yield heard
    register_changed.disconnect(listen)


def test_every_change_is_audited_and_announced(site, keeper, announced):
    def post(route, body, api=keeper):
        answer = api.post(API + route, body)
        assert answer.status_code < 300, answer.content
        return answer.content and answer.json()["id"]

    post(f"trainings/{post('trainings/', {'user': site.installer.pk, **DATES})}/withdraw/", WHY)
    tool = post("equipment/", {"kind": "jack", "serial": "J-2"})
    post(f"calibrations/{post(f'equipment/{tool}/calibrations/', DATES)}/withdraw/", WHY)
    keeper.patch(f"{API}equipment/{tool}/", {"retired": True})
    batch = post("batches/", {"number": "B7"})
    keeper.patch(f"{API}batches/{batch}/", {"mortar": "FIS EM"})
    post(f"batches/{batch}/quarantine/", WHY)
    post(f"batches/{batch}/lift-quarantine/", WHY, site.api(site.engineer))

    assert announced == [("user", "installer")] * 2 + [("equipment", "J-2")] * 4 + [("batch", "B7")] * 4
    assert list(AuditEntry.objects.order_by("position").values_list("action", flat=True)) == [
        *["training-added", "training-withdrawn"],
        *["equipment-added", "calibration-added", "calibration-withdrawn", "equipment-changed"],
        *["batch-added", "batch-changed", "batch-quarantined", "quarantine-lifted"],
    ]


@pytest.mark.parametrize("role", ["installer", "tester", "viewer"])
def test_other_roles_only_read(site, role):
    api = site.api(getattr(site, role))
    writes = {
        "trainings/": {"user": site.installer.pk, **DATES},
        "equipment/": {"kind": "jack", "serial": "J-2"},
        "batches/": {"number": "B7"},
    }
    for route, body in writes.items():
        assert (api.get(API + route).status_code, api.post(API + route, body).status_code) == (200, 403)
    assert submit(api, picture("PDF")).status_code == 403


def test_a_row_of_another_project_cannot_be_reached_through_ones_own(site, other_site, keeper):
    assert keeper.post(f"{API}trainings/{other_site.project.trainings.first().pk}/withdraw/", WHY).status_code == 404
    assert list(keeper.post(f"{API}trainings/", {"user": other_site.tester.pk, **DATES}).json()["fields"]) == ["user"]


@pytest.mark.parametrize("bad", [{"valid_until": "2029-12-31"}, {"valid_from": "0030-01-01"}])
def test_impossible_dates_are_refused(site, keeper, bad):
    answer = keeper.post(f"{API}trainings/", {"user": site.installer.pk, **DATES, **bad})
    assert list(answer.json()["fields"]) == list(bad)


def test_numbers_compare_without_case_spaces_or_dashes(keeper):
    assert "J-1 is already" in keeper.post(f"{API}equipment/", {"kind": "jack", "serial": "j 1"}).json()["detail"]
    assert keeper.post(f"{API}batches/", {"number": "AB-12", "expires": "4/2031"}).json()["expires"] == "2031-04"
    assert "AB-12 is already" in keeper.post(f"{API}batches/", {"number": "ab12"}).json()["detail"]
    assert list(keeper.post(f"{API}batches/", {"number": "--"}).json()["fields"]) == ["number"]
    assert list(keeper.post(f"{API}batches/", {"number": "C", "expires": "2031-13"}).json()["fields"]) == ["expires"]


def test_a_quarantine_needs_a_reason_and_only_an_engineer_lifts_it(site, keeper):
    batch = f"{API}batches/{keeper.post(f'{API}batches/', {'number': 'B7'}).json()['id']}/"
    assert keeper.post(f"{batch}quarantine/", {"reason": " "}).status_code == 400
    assert keeper.post(f"{batch}quarantine/", WHY).json()["quarantine_reason"] == WHY["reason"]
    assert "already in quarantine" in keeper.post(f"{batch}quarantine/", WHY).json()["detail"]
    for user in (site.supervisor, site.administrator):
        assert site.api(user).post(f"{batch}lift-quarantine/", WHY).status_code == 403
    assert site.api(site.engineer).post(f"{batch}lift-quarantine/", WHY).json()["quarantined_at"] is None


def test_a_new_file_needs_a_new_review(site, keeper):
    engineer, review = site.api(site.engineer), f"{API}submittals/safety-data/review/"
    assert "Nothing has been submitted" in engineer.post(review, {"verdict": "approved"}).json()["detail"]
    assert submit(keeper, picture("PDF")).json()["status"] == "submitted"
    assert keeper.post(review, {"verdict": "approved"}).status_code == 403
    assert list(engineer.post(review, {"verdict": "returned"}).json()["fields"]) == ["note"]
    assert engineer.post(review, {"verdict": "approved"}).json()["status"] == "approved"
    item = submit(keeper, picture("PNG")).json()
    assert item["status"] == "submitted"
    for file in item["files"]:
        keeper.delete(f"{API}submittals/safety-data/files/{file['sha256']}/")
    assert {row["status"] for row in keeper.get(f"{API}submittals/").json()} == {"missing"}


@pytest.mark.parametrize(
    ("kind", "content_type", "name"),
    [
        ("PDF", "application/pdf", "a.html.pdf"),
        ("PNG", "image/png", "a.html.png"),
        ("JPEG", "image/jpeg", "a.html.jpg"),
    ],
)
def test_a_file_goes_by_its_content_and_only_to_members(site, other_site, keeper, client, kind, content_type, name):
    content = picture(kind)
    (file,) = submit(keeper, content, "a.html").json()["files"]
    route = f"{API}documents/{file['sha256']}/"
    answer = site.client(site.viewer).get(route, headers={"Accept": content_type})
    assert (file["name"], answer["Content-Type"], answer.getvalue()) == (name, content_type, content)
    assert other_site.api(other_site.engineer).get(route).status_code == 404
    assert client.get(route).status_code == 401


@pytest.mark.parametrize(
    "content",
    [
        b"<svg xmlns='http://www.w3.org/2000/svg'/>",
        picture("GIF"),
        *(picture(k)[:-200] for k in ("PDF", "PNG", "JPEG")),
    ],
    ids=["svg", "gif", "cut pdf", "cut png", "cut jpeg"],
)
def test_other_and_broken_files_are_refused(keeper, content):
    assert "not a whole PDF" in submit(keeper, content).json()["fields"]["file"][0]
    assert not StoredFile.objects.exists()


def test_files_past_the_limits_are_refused(keeper, monkeypatch):
    wide = BytesIO()
    Image.new("1", (8100, 8000)).save(wide, "PNG")
    assert "more than 64 megapixels" in submit(keeper, wide.getvalue()).json()["detail"]
    monkeypatch.setattr(documents, "MAX_DOCUMENT_MB", 1)
    assert "larger than 1 MB" in submit(keeper, b"%PDF-" + bytes(2**20) + b"%%EOF").json()["detail"]


def test_exports_keep_text_as_text_and_times_in_the_sites_zone(site, keeper, time_machine):
    time_machine.move_to(datetime(2030, 7, 1, 10, tzinfo=UTC), tick=False)
    batch = keeper.post(f"{API}batches/", {"number": "=1+1", "expires": "2032-02"}).json()["id"]
    keeper.post(f"{API}batches/{batch}/quarantine/", WHY)
    cells = load_workbook(BytesIO(keeper.get(f"{API}tables/batches.xlsx").getvalue())).active[2]
    assert (cells[0].value, cells[0].data_type) == ("=1+1", "s")
    assert [cell.value.isoformat() for cell in cells[2:4]] == ["2032-02-29T00:00:00", "2030-07-01T12:00:00"]


@pytest.mark.parametrize("table", TABLES)
def test_every_table_exports(site, keeper, table):
    site.person("untrained", "installer", trained=False)
    keeper.post(f"{API}batches/", {"number": "B7"})
    header, *rows = csv.reader(keeper.get(f"{API}tables/{table}.csv").getvalue().decode("utf-8-sig").splitlines())
    assert {len(row) for row in rows} == {len(header)}


@given(st.lists(st.tuples(st.integers(-40, 40), st.integers(0, 40)), max_size=5))
def test_cover_lasts_until_the_first_uncovered_day(spans):
    today = date(2030, 1, 1)
    days = {today + timedelta(start + day) for start, length in spans for day in range(length + 1)}
    certificates = [
        Training(valid_from=today + timedelta(start), valid_until=today + timedelta(start + length))
        for start, length in spans
    ]
    found = cover(certificates, today)
    assert (found.standing in ("valid", "expiring")) == (today in days)
    if today in days:
        gap = next(day for ahead in range(99) if (day := today + timedelta(ahead)) not in days)
        assert found.last.valid_until == gap - timedelta(1)
