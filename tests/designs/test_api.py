import pytest

from apps.engine.api import METHODS, calculate, example
from apps.projects.models import Role
from tests.designs.given import BAR, OWN_BAR, add_product, product, save, weaker_product


def test_each_methods_example_gives_what_the_command_prints(site):
    api = site.api(site.viewer)
    methods = api.get("/api/v1/methods/").json()
    assert [method["kind"] for method in methods] == list(METHODS)
    for method in methods:
        assert api.post("/api/v1/calculate/", method["example"]).json() == calculate(method["example"]).as_json()


@pytest.mark.parametrize("route", ["calculate", "describe", "compare", "find-layout"])
@pytest.mark.parametrize("body", [[], {}, {"kind": []}, {"case": {"kind": "cure"}, "temp_c": 5}])
def test_a_bad_case_is_a_400_with_its_cause(site, route, body):
    answer = site.api(site.viewer).post(f"/api/v1/{route}/", body)
    assert (answer.status_code, bool(answer.json()["detail"])) == (400, True)


def test_describe_compare_and_find_layout(site):
    api = site.api(site.viewer)
    inputs = {one["name"]: one for one in api.post("/api/v1/describe/", BAR).json()}
    assert [choice["value"] for choice in inputs["drilling"]["choices"]] == ["hammer", "pneumatic"]
    lines = api.post("/api/v1/compare/", {"case": BAR, "temp_c": 15}).json()
    assert next(line["cure_min"] for line in lines if line["mortar"] == "fis-em") == 18 * 60
    layout = api.post("/api/v1/find-layout/", example("punching")).json()
    assert api.post("/api/v1/calculate/", example("punching") | layout["inputs"]).json()["ok"]


def test_a_design_is_saved_revised_checked_and_reported(site):
    api, colleague = site.api(site.engineer), site.api(site.person("engineer-2", Role.ENGINEER))
    design = api.post("/api/v1/designs/", {"project": "SITE", "name": "Wall", "case": BAR | {"cover_mm": 40}}).json()
    assert "fails a check" in api.get(f"/api/v1/calculations/{design['current']['id']}/").json()["blocker"]
    current = api.post(f"/api/v1/designs/{design['id']}/revise/", {"case": BAR, "based_on": 1}).json()["current"]
    assert (current["number"], current["ok"], current["checked_by"]) == (2, True, None)
    url = f"/api/v1/calculations/{current['id']}/"
    assert api.post(f"{url}check/").status_code == 403
    assert colleague.post(f"{url}check/").json()["checked_by"] == "engineer-2"
    assert api.get(f"{url}report/", headers={"Accept": "application/pdf"}).content.startswith(b"%PDF")
    assert len(api.get("/api/v1/calculations/", {"design": design["id"]}).json()["results"]) == 2
    assert api.get("/api/v1/designs/", {"name": "Other"}).json()["results"] == []


def test_a_product_is_added_used_edited_and_removed(site):
    api = site.api(site.engineer)
    url = f"/api/v1/products/{api.post('/api/v1/products/', {'project': 'SITE', 'product': product()}).json()['id']}/"
    assert api.post("/api/v1/calculate/?project=SITE", OWN_BAR).json()["values"]["fbd_mpa"] == 2.7
    assert api.put(url, {"product": product(mortar="renamed")}).status_code == 400
    api.put(url, {"product": weaker_product()})
    assert api.post("/api/v1/calculate/?project=SITE", OWN_BAR).json()["values"]["fbd_mpa"] == 2.3
    assert (api.delete(url).status_code, api.get(url).status_code) == (204, 404)


def test_an_outsider_gets_nothing(site, other_site):
    calculation, own, api = save(site), add_product(site), site.api(other_site.engineer)
    for name in ("designs", "calculations", "products"):
        assert api.get(f"/api/v1/{name}/").json()["results"] == []
    answers = [
        api.get(f"/api/v1/calculations/{calculation.pk}/report/"),
        api.post(f"/api/v1/calculations/{calculation.pk}/check/"),
        api.post(f"/api/v1/designs/{calculation.design_id}/revise/", {"case": BAR}),
        api.post("/api/v1/designs/", {"project": "SITE", "name": "Wall", "case": BAR}),
        api.post("/api/v1/calculate/?project=SITE", OWN_BAR),
        api.delete(f"/api/v1/products/{own.pk}/"),
    ]
    assert {answer.status_code for answer in answers} == {404}
