"""The pages' forms reach their services, and a register's change reaches the anchors."""

from datetime import timedelta

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from apps.projects.access import roles_of
from apps.projects.models import Token

WHY = {"reason": "Entered by mistake"}


def state(anchor):
    anchor.refresh_from_db()
    return anchor.state


def post(site, user, path, values):
    answer = site.client(user).post(site.url(path), values)
    assert answer.status_code == 302, answer.context["form"].errors


def test_a_quarantine_holds_the_batchs_anchors_until_it_is_lifted(site):
    used, other = site.anchors(2)
    site.install(used, injected={"batch": "ab 12"})
    site.install(other, injected={"batch": "AB-13"})
    batch = site.project.batches.get(key="AB12")
    post(site, site.supervisor, f"registers/batches/{batch.pk}/quarantine/", WHY)
    assert (state(used), state(other)) == ("held", "cured")
    post(site, site.engineer, f"registers/batches/{batch.pk}/lift/", WHY)
    assert state(used) == "cured"


def test_withdrawing_a_training_holds_the_work_that_relied_on_it(site):
    anchor = site.anchor()
    site.install(anchor)
    post(site, site.supervisor, f"registers/training/{site.installer.trainings.get().pk}/withdraw/", WHY)
    assert state(anchor) == "held"
    today = timezone.now().date()
    dates = {"valid_from": today - timedelta(days=9), "valid_until": today + timedelta(days=99)}
    post(site, site.supervisor, "registers/training/new/", {"user": site.installer.pk, **dates})
    assert state(anchor) == "cured"


def test_a_tool_with_bad_dates_is_not_half_added(site):
    tool = {"kind": "jack", "serial": "J-2", "valid_from": "2031-01-01", "valid_until": "2030-01-01"}
    assert "before the first" in site.client(site.supervisor).post(site.url("registers/equipment/new/"), tool).text
    assert not site.project.equipment.filter(serial="J-2").exists()


def test_a_tool_is_recalibrated_and_retired(site):
    jack = site.project.equipment.get(kind="jack")
    post(site, site.supervisor, f"registers/calibrations/{jack.calibrations.get().pk}/withdraw/", WHY)
    dates = {"valid_from": "2031-01-01", "valid_until": "2032-01-01", "reference": "C-9"}
    post(site, site.supervisor, f"registers/equipment/{jack.pk}/calibrate/", dates)
    post(site, site.supervisor, f"registers/equipment/{jack.pk}/", {"retired": "on"})
    jack.refresh_from_db()
    assert (jack.retired, jack.calibrations.get().reference) == (True, "C-9")


def test_settings_and_roles_are_changed(site):
    post(site, site.administrator, "settings/", {"name": "Deck", "time_zone": "Asia/Omsk", "second_check": "on"})
    post(site, site.administrator, f"people/{site.viewer.pk}/", {"roles": ["tester", "supervisor"]})
    site.project.refresh_from_db()
    assert (site.project.time_zone, site.project.second_check, site.project.chain_length) == ("Asia/Omsk", True, 2)
    assert roles_of(site.viewer, site.project) == {"tester", "supervisor"}


def test_a_person_is_invited_and_deactivated_on_the_users_page(site):
    client = site.client(site.administrator)
    invited = client.post("/users/new/", {"name": "Client", "username": "client"}).context
    assert "Invited" in client.get("/users/?q=client").text
    client.post(f"/users/{invited['invited'].pk}/", {"name": "Client"})
    assert "Deactivated" in client.get("/users/?q=client").text
    assert client.get(invited["invitation"].url)["Location"] == "/sign-in/"


def test_a_token_is_shown_once_and_revoked(site):
    client = site.client(site.viewer)
    answer = client.post("/account/tokens/new/", {"name": "Reports"})
    assert "no-store" in answer["Cache-Control"]
    assert answer.context["key"] not in client.get("/account/").text
    client.post(f"/account/tokens/{Token.objects.get(name='Reports').pk}/revoke/")
    assert not Token.objects.exists()


def test_the_lists_take_no_query_for_each_row(site):
    client, api = site.client(site.administrator), site.api(site.administrator)
    pages = ["/users/", *map(site.url, ["people/", "audit/", "registers/", "registers/equipment/"])]
    routes = [
        "users/",
        "projects/",
        *(f"projects/SITE/{name}/" for name in ["members", "trainings", "equipment", "audit"]),
    ]

    def queries_with_one_more(number):
        site.person(f"installer-{number}", "installer")
        api.post("/api/v1/projects/SITE/equipment/", {"kind": "jack", "serial": f"J-{number}"})
        with CaptureQueriesContext(connection) as queries:
            answers = [*map(client.get, pages), *(api.get(f"/api/v1/{route}") for route in routes)]
        assert {answer.status_code for answer in answers} == {200}
        return len(queries)

    assert queries_with_one_more(2) == queries_with_one_more(3)
