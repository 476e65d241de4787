import pytest
from django.core.exceptions import PermissionDenied

from apps.designs import services
from apps.designs.files.entries import Entry
from apps.designs.presenting import changes_between
from apps.designs.selectors import catalogue_for, issue_blocker
from apps.engine.api import Refused, calculate, example
from apps.projects.models import AuditEntry, Role
from apps.sheets.services import issue_sheet
from tests.designs.given import BAR, OWN_BAR, add_product, save, weaker_product


def test_a_revision_is_a_new_version_and_leaves_the_old_one(site):
    first = save(site)
    second = save(site, BAR | {"cover_mm": 40}, design=first.design)
    first.refresh_from_db()
    assert (first.number, first.ok, second.number, second.ok) == (1, True, 2, False)
    assert first.result["values"]["lbd_mm"] == pytest.approx(265, abs=1)
    assert changes_between(first, second) == [("Cover", "46\xa0mm", "40\xa0mm"), ("Outcome", "Passes", "Fails")]
    assert AuditEntry.objects.filter(action="design-saved").count() == 2


def test_a_refused_case_leaves_nothing_behind(site):
    with pytest.raises(Refused, match="FIS V is not approved"):
        save(site, BAR | {"drilling": "diamond-wet"})
    assert not site.project.designs.exists()


def test_a_version_saved_meanwhile_is_not_silently_replaced(site):
    design = save(site).design
    save(site, BAR | {"cover_mm": 50}, design=design, based_on=1)
    with pytest.raises(Refused, match="saved version 2 while you were working"):
        save(site, BAR | {"cover_mm": 60}, design=design, based_on=1)


@pytest.mark.parametrize("role", ["supervisor", "installer", "tester", "viewer", "administrator"])
def test_only_an_engineer_writes(site, role):
    user, calculation, own = getattr(site, role), save(site), add_product(site)
    for write in (
        lambda: save(site, by=user),
        lambda: services.check_calculation(calculation=calculation, engineer=user),
        lambda: services.import_designs(project=site.project, engineer=user, entries=[Entry(2, "B", BAR)]),
        lambda: services.save_product(project=site.project, engineer=user, data=own.data, replace=True),
        lambda: services.remove_product(product=own, engineer=user),
    ):
        with pytest.raises(PermissionDenied):
            write()


def test_each_version_needs_a_check_by_someone_else(site):
    site.project.second_check = True
    site.project.save()
    colleague, first = site.person("engineer-2", Role.ENGINEER), save(site)
    assert "second engineer" in str(issue_blocker(first))
    with pytest.raises(PermissionDenied, match="their own"):
        services.check_calculation(calculation=first, engineer=site.engineer)
    assert issue_blocker(services.check_calculation(calculation=first, engineer=colleague)) is None

    second = save(site, BAR | {"cover_mm": 50}, design=first.design)
    assert "second engineer" in str(issue_blocker(second))
    assert "revised since" in str(issue_blocker(first))
    with pytest.raises(Refused, match="revised since"):
        services.check_calculation(calculation=first, engineer=colleague)


def test_a_colleague_does_not_become_the_author_by_saving_the_same_inputs(site):
    first = save(site)
    again = save(site, BAR | {"fyk_mpa": 500}, name="Wall B", design=first.design, by=site.person("e2", Role.ENGINEER))
    assert (again.pk, again.author, again.design.name) == (first.pk, site.engineer, "Wall B")


def test_only_a_passing_design_with_a_hole_may_be_issued(site):
    bare_slab = {
        name: value for name, value in example("punching").items() if not name.startswith(("anchor", "r", "fi"))
    }
    assert "fails a check" in str(issue_blocker(save(site, BAR | {"cover_mm": 40})))
    assert "no hole" in str(issue_blocker(save(site, example("cure"))))
    assert "no hole" in str(issue_blocker(save(site, bare_slab | {"force_kn": 400, "preload_kn": 100})))
    assert issue_blocker(save(site, example("punching"))) is None


def test_editing_a_product_changes_no_sheet_and_blocks_the_stale_design(site):
    own, calculation = add_product(site), save(site, OWN_BAR)
    assert issue_blocker(calculation) is None
    sheet = issue_sheet(
        calculation=calculation, engineer=site.engineer, title="Wall", labels=["A1"], options={"test_load_kn": 60}
    )
    add_product(site, weaker_product(), replace=True)
    sheet.current.refresh_from_db()
    assert sheet.current.spec.depth_mm == 460
    assert calculate(OWN_BAR, calculation.catalogue).values["lbd_mm"] == pytest.approx(450.9, abs=0.1)
    assert "product has been changed" in str(issue_blocker(calculation))

    revised = save(site, OWN_BAR, design=calculation.design)
    assert revised.result["values"]["lbd_mm"] == pytest.approx(450.9 * 2.7 / 2.3, abs=0.1)
    assert changes_between(calculation, revised)[0].label == "Product data"
    assert issue_blocker(revised) is None
    services.remove_product(product=own, engineer=site.engineer)
    assert "changed or removed" in str(issue_blocker(revised))


def test_a_product_belongs_to_its_project(site, other_site):
    add_product(site)
    with pytest.raises(Refused, match="No mortar has been entered"):
        calculate(OWN_BAR, catalogue_for(other_site.project))
    with pytest.raises(Refused, match="already has a product"):
        add_product(site)
