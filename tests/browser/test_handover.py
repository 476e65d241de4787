from pathlib import Path

from playwright.sync_api import expect

from apps.oversight.handover.services import build_waiting
from tests.browser.fixtures import assert_usable, serious_accessibility_findings
from tests.common.pdf import pdf_text
from tests.oversight.handover.dossiers import Dossier, finish, sha256


def test_a_supervisor_hands_over_one_sheet(site, visit):
    finish(site)
    site.sheet(2, title="Ramp", diameter_mm=12)
    page = visit(site.supervisor, site.url("handover/"))
    expect(page.get_by_text("Anchors not accepted: 2")).to_be_visible()
    page.get_by_label("Chosen sheets").check()
    page.get_by_label("S-01 · Starter bars").check()
    assert serious_accessibility_findings(page) == []
    page.get_by_role("button", name="Make the dossier").click()
    expect(page.get_by_role("progressbar", name="H-01")).to_be_visible()

    build_waiting()

    with page.expect_download() as download:
        page.get_by_role("link", name="Download").click()
    dossier = Dossier(Path(download.value.path()).read_bytes())
    assert download.value.suggested_filename == "SITE-H-01.zip"
    assert dossier.problems() == []
    assert "Sheets of the project that this dossier leaves out 1" in pdf_text(dossier.files["dossier.pdf"])
    page.get_by_text("Open items and hashes").click()
    expect(page.get_by_text(sha256(dossier.content), exact=True)).to_be_visible()
    page.set_viewport_size({"width": 360, "height": 740})
    assert_usable(page)
