"""Asking for a dossier on the page, in the API and on the command line, and the job that makes it."""

import threading
from io import BytesIO, StringIO

import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import connection

from apps.oversight.handover import data, services
from apps.oversight.handover.checking import verify
from apps.oversight.models import Handover
from apps.projects.models import AuditEntry
from tests.oversight.handover.dossiers import CHAIN, Dossier, sha256
from tests.quality.work import inbox

API = "/api/v1/projects/SITE/handovers/"


def ask(site, **options):
    return services.request_handover(project=site.project, by=site.supervisor, **{"language": "en"} | options)


def test_a_dossier_is_made_audited_announced_downloaded_and_removed(
    site, other_site, django_capture_on_commit_callbacks
):
    site.sheet(1), site.sheet(1)
    supervisor, viewer = site.api(site.supervisor), site.api(site.viewer)
    asked = supervisor.post(API, {"sheets": [2], "language": "pl"}, format="json")
    assert (asked.status_code, asked.json()["stage"], asked.json()["open_items"]) == (202, "waiting", None)
    assert viewer.get(f"{API}1/file/").status_code == 404

    services.build_waiting()

    [ready] = viewer.get(API).json()["results"]
    content = b"".join(viewer.get(f"{API}1/file/").streaming_content)
    assert (ready["stage"], ready["sha256"], ready["size"]) == ("ready", sha256(content), len(content))
    assert ready["open_items"][0]["code"] == "left-out"
    report = verify(BytesIO(content), head=ready["chain_head"])
    assert (report.problems, report.manifest.sheets, report.manifest.language) == ([], [2], "pl")
    entry = AuditEntry.objects.get(action="handover-made")
    assert (entry.actor, entry.data["sha256"]) == (site.supervisor, sha256(content))
    assert len(inbox(site.supervisor, "handover-ready")) == 1

    for path in (API, f"{API}1/", f"{API}1/file/"):
        assert other_site.api(other_site.supervisor).get(path).status_code == 404
    for path in ("", "dossiers/", "1/dossier.zip"):
        assert other_site.client(other_site.supervisor).get(site.url(f"handover/{path}")).status_code == 404
    assert viewer.delete(f"{API}1/").status_code == 403
    with django_capture_on_commit_callbacks(execute=True):
        assert supervisor.delete(f"{API}1/").status_code == 204
    assert not default_storage.exists(Handover.objects.get().path())
    assert viewer.get(f"{API}1/").json()["sha256"] == sha256(content)


def test_bad_requests_are_refused_and_a_double_click_asks_once(site):
    site.sheet(1), site.sheet(1)
    page, api = site.client(site.supervisor), site.api(site.supervisor)
    assert site.api(site.installer).post(API, {}, format="json").status_code == 403
    assert site.client(site.viewer).post(site.url("handover/"), {"scope": "all", "language": "en"}).status_code == 403
    assert api.post(API, {"sheets": [9]}, format="json").json()["fields"] == {"sheets": ["The project has no sheet 9."]}
    assert "Choose at least one sheet" in page.post(site.url("handover/"), {"scope": "some", "language": "en"}).text
    for scope in ("all", "all", "some"):
        page.post(site.url("handover/"), {"scope": scope, "sheets": [1, 2], "language": "en"})
    assert [one.sheets for one in Handover.objects.all()] == [[]]
    ask(site, sheets=[1]), ask(site, sheets=[2])
    assert "Dossiers under way: 3" in api.post(API, {"language": "ru"}, format="json").json()["detail"]


def test_a_build_that_died_is_taken_up_again_but_not_for_ever(site):
    once, always = ask(site), ask(site, language="pl")
    Handover.objects.filter(pk=once.pk).update(stage="typesetting", attempts=1)
    Handover.objects.filter(pk=always.pk).update(stage="typesetting", attempts=3)
    default_storage.save(once.path(1), BytesIO(b"half a file"))

    services.build_waiting()

    assert list(Handover.objects.order_by("pk").values_list("stage", flat=True)) == ["ready", "failed"]
    assert not default_storage.exists(once.path(1))
    assert "could not be made" in inbox(site.supervisor, "handover-ready")[1].title["template"]


def test_a_cancelled_build_stops_and_leaves_nothing(site, monkeypatch):
    handover = ask(site)
    monkeypatch.setattr(data, "write_tables", lambda *_: services.remove_handover(handover=handover, by=site.engineer))
    services.build_waiting()
    assert Handover.objects.get().stage == "removed"
    assert not AuditEntry.objects.filter(action="handover-made").exists()
    assert inbox(site.supervisor, "handover-ready") == []


def test_records_that_arrive_meanwhile_are_stored_at_once_and_left_out(transactional_db, site, monkeypatch):
    anchor, write_chain, stored = site.anchor(), data.write_chain, []

    def phone():
        stored.extend(site.install(anchor))
        connection.close()

    def interrupted(*arguments):
        (thread := threading.Thread(target=phone)).start()
        thread.join(30)
        assert len(stored) == 4
        return write_chain(*arguments)

    monkeypatch.setattr(data, "write_chain", interrupted)
    ask(site)
    services.build_waiting()

    with default_storage.open(Handover.objects.get(stage="ready").path()) as file:
        dossier = Dossier(file.read())
    assert {link["content"]["type"] for link in dossier.rows(CHAIN)} == {"audit"}
    assert [row["state"] for row in dossier.rows("data/anchors.jsonl")] == ["planned"]
    assert dossier.problems() == []


def test_the_commands_write_and_check_a_dossier(site, tmp_path):
    path, out = tmp_path / "dossier.zip", StringIO()
    call_command("handover", "site", path, stdout=out)
    assert "Not complete" in out.getvalue()
    call_command("verify", path, "--sha256", sha256(path.read_bytes()).upper(), stdout=out)
    assert out.getvalue().splitlines()[-1].startswith("Intact")


def test_a_refused_command_leaves_no_file_and_spoils_none(site, tmp_path):
    (notes := tmp_path / "notes.txt").write_text("Keep me")
    for arguments, cause in [
        (["NONE", tmp_path / "a.zip"], "No project has the code"),
        (["SITE", notes], "is not a ZIP file"),
        (["SITE", tmp_path / "none" / "a.zip"], "could not be written"),
        (["SITE", tmp_path / "a.zip", "--sheets", "S-02,4-5"], "no sheet 2, 4, 5"),
        (["SITE", tmp_path / "a.zip", "--sheets", "all"], "is not a sheet"),
    ]:
        with pytest.raises(CommandError, match=cause):
            call_command("handover", *arguments)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("notes.txt", "Keep me")]
