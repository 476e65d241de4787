import pytest
from django.utils import translation

from apps.sheets.pdf import sheet_pdf
from apps.sheets.services import revise_sheet
from tests.common.pdf import pdf_pages, pdf_text
from tests.sheets.given import column, starters


def test_the_instructions_fit_one_page_with_the_anchors_after_it(site, settings):
    settings.HOLDFAST_URL = "https://holdfast.example"
    sheet = starters(site, title="#panic() *Wall* <b>W1</b>")
    pdf = site.client(site.installer).get(site.url("sheets/1/pdf/")).content
    first, second = pdf_pages(pdf)
    for part in ("#panic() *Wall* <b>W1</b>", "Ø20 mm", "370 mm", "51 ml", "162 mm", "69 kN", f"{sheet.code}-1"):
        assert part in first
    # STO 36554501-023-2010, table 5.4, the row for 20 °C; doubled in wet concrete.
    assert "20 °C 30 min 12 h 24 h" in first
    steps = [first.index(step) for step in ("Drill the hole.", "Clean.", "Inject.", "Set the anchor.", "Proof test.")]
    assert steps == sorted(steps)
    assert "A1 A2 A3" in second
    assert "superseded" not in pdf_text(pdf).lower()
    assert sheet.current.field_url == f"https://holdfast.example/field/?sheet={sheet.code}&rev=1"


def test_a_superseded_revision_says_so_and_the_new_one_what_changed(site):
    sheet = starters(site)
    old = sheet.current
    new = revise_sheet(sheet=sheet, engineer=site.engineer, reason="Weak cover", options={"depth_mm": 400}, add=["B1"])
    before, after = pdf_text(sheet_pdf(old)), pdf_text(sheet_pdf(new))
    assert "Superseded: do not work to this revision" in before
    assert "B1" not in before
    assert all(part in after for part in ("370 mm → 400 mm", "Weak cover", "A3 B1"))


def test_a_punching_sheet_has_its_own_steps(site):
    text = pdf_text(sheet_pdf(column(site).current))
    assert all(part in text for part in ("HZA-P M16", "Ø55 mm", "100 Nm", "fire mortar", "R12-3"))


@pytest.mark.parametrize("issue", [starters, column])
@pytest.mark.parametrize(
    ("language", "last_step"), [("en", "Proof test."), ("pl", "Próba obciążeniowa."), ("ru", "Контрольное испытание.")]
)
def test_every_step_is_on_the_page_that_is_pinned_up(site, issue, language, last_step):
    sheet = issue(site)
    revised = revise_sheet(sheet=sheet, engineer=site.engineer, reason="Harder test", options={"test_load_kn": 45})
    with translation.override(language):
        assert last_step in pdf_pages(sheet_pdf(revised))[0]
