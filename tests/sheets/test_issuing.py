import hashlib
import json

import pytest
from django.core.exceptions import PermissionDenied
from hypothesis import given
from hypothesis import strategies as st

from apps.designs.services import check_calculation
from apps.engine.messages import Refused
from apps.notifications.models import Notification
from apps.projects.models import AuditEntry, Role
from apps.sheets.labels import numbered, pasted, tidy
from apps.sheets.models import Sheet
from apps.sheets.services import add_replacement, issue_sheet
from tests.scene import COLUMN
from tests.sheets.given import COLUMN_OPTIONS, anchors_of, calculation, column, starters


def issue(site, source=None, **given):
    given = {"engineer": site.engineer, "title": "Wall W1", "labels": ["A1", "A2"]} | given
    return issue_sheet(calculation=source or calculation(site), **given)


def test_a_sheet_freezes_what_the_crew_needs(site):
    sheet = issue(site, location=" Basement\u00a0B1 ")
    spec = Sheet.objects.get().current.spec
    assert (spec.drill_mm, spec.depth_mm, spec.volume_ml, spec.mark_mm, spec.test_load_kn) == (20, 370, 51, 162, 69)
    assert (sheet.name, sheet.location) == ("S-01", "Basement B1")
    assert [(a.ordinal, a.label, a.state) for a in anchors_of(sheet)] == [(0, "A1", "planned"), (1, "A2", "planned")]
    assert not set(sheet.code) & set("0OQD1ILJ2Z5S6G8BUV")


def test_the_crew_is_told_and_the_audit_trail_holds_the_specs_hash(site):
    sheet = issue(site)
    told = Notification.objects.filter(kind="sheet-issued", path="/projects/SITE/sheets/1/")
    assert {one.user for one in told} == {site.installer, site.supervisor, site.tester}
    stored = json.dumps(Sheet.objects.get().current.spec_data, sort_keys=True, separators=(",", ":"))
    whole_numbers = stored.replace(".0,", ",").replace(".0}", "}").replace(".0]", "]")
    entry = AuditEntry.objects.get(action="sheet-issued", subject=f"revision:{sheet.current.pk}")
    assert entry.data["spec_sha256"] == hashlib.sha256(whole_numbers.encode()).hexdigest()


@pytest.mark.parametrize("who", ["supervisor", "installer", "tester", "viewer", "administrator"])
def test_only_an_engineer_issues(site, who):
    with pytest.raises(PermissionDenied):
        issue(site, engineer=getattr(site, who))


def test_a_failing_design_is_not_issued(site):
    with pytest.raises(Refused, match="fails"):
        issue(site, calculation(site, cover_mm=20))
    assert not Sheet.objects.exists()


def test_a_project_may_require_a_second_check(site):
    site.project.second_check = True
    site.project.save()
    unchecked = calculation(site)
    with pytest.raises(Refused, match="second engineer"):
        issue(site, unchecked)
    check_calculation(calculation=unchecked, engineer=site.person("engineer-2", Role.ENGINEER))
    unchecked.refresh_from_db()
    assert issue(site, unchecked).number == 1


def test_a_sheet_cannot_be_shallower_than_its_design(site):
    with pytest.raises(Refused, match="370") as refusal:
        issue(site, options={"depth_mm": 300})
    assert refusal.value.field == "depth_mm"


@pytest.mark.parametrize(
    ("labels", "cause"),
    [
        ([], "at least one"),
        (["A1", " \u200b"], "empty"),
        (["A1", "a1 "], "twice"),
        (["B1", "\N{CYRILLIC CAPITAL LETTER VE}1"], "twice"),
        (["x" * 41], "longer than 40"),
        (numbered("A", 5001), "at most 5000"),
    ],
)
def test_labels_that_a_crew_could_not_use_are_refused(site, labels, cause):
    with pytest.raises(Refused, match=cause) as refusal:
        issue(site, labels=labels)
    assert refusal.value.field == "labels"


def test_numbered_labels_have_one_width():
    assert numbered("W", 3, first=9) == ["W09", "W10", "W11"]


@pytest.mark.parametrize("text", ["A 1\r\n\r\n B2 \n", "A 1, B2", "A 1;B2;", "A\u00a01\tB2\r\n"])
def test_a_pasted_list_is_read_however_it_is_separated(text):
    assert pasted(text) == ["A 1", "B2"]


@given(st.text("Aaeś\u0301\u200b\u00a0\ufeff\0\t\n 1"))
def test_a_tidy_label_stays_as_it_is(text):
    assert tidy(tidy(text)) == tidy(text)


def test_a_punching_sheet_has_exactly_its_layout(site):
    anchors = anchors_of(column(site))
    assert [anchor.ordinal for anchor in anchors] == list(range(12 * 3))
    assert [anchor.label for anchor in anchors[:4]] == ["R01-1", "R01-2", "R01-3", "R02-1"]
    with pytest.raises(Refused, match="36 anchors, and 2 labels"):
        issue(site, calculation(site, COLUMN), options=COLUMN_OPTIONS)


def test_a_replacement_takes_the_place_of_the_old_anchor(site):
    old = anchors_of(starters(site))[1]
    new = add_replacement(anchor=old, engineer=site.engineer)
    assert (new.label, new.ordinal, new.replaces, new.state) == ("A2/2", 1, old, "planned")
    assert add_replacement(anchor=old, engineer=site.engineer) == new
    assert add_replacement(anchor=new, engineer=site.engineer).label == "A2/3"
    with pytest.raises(PermissionDenied):
        add_replacement(anchor=old, engineer=site.supervisor)
