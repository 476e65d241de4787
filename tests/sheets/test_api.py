from django.core.files.uploadedfile import SimpleUploadedFile

from tests.sheets.given import anchors_of, calculation, picture, plan, starters


def test_a_sheet_is_previewed_issued_and_revised(site):
    api, source = site.api(site.engineer), calculation(site, mortar="hit-hy-150-max", diameter_mm=14, force_kn=40)
    options = api.get(f"/api/v1/calculations/{source.pk}/sheet-options/").json()
    assert [option["name"] for option in options if option["needed"]] == ["test_load_kn"]
    body = {"calculation": source.pk, "title": "Wall W1", "labels": ["A1", "A2"]}
    assert list(api.post("/api/v1/sheets/", body).json()["fields"]) == ["test_load_kn"]

    body["options"] = {"test_load_kn": 40}
    preview = api.post("/api/v1/sheets/preview/", body).json()
    sheet = api.post("/api/v1/sheets/", body).json()
    assert (sheet["name"], sheet["states"], sheet["revision"]["spec"]) == ("S-01", {"planned": 2}, preview["spec"])

    url, change = f"/api/v1/sheets/{sheet['id']}/revisions/", {"options": {"test_load_kn": 45}, "add": ["A3"]}
    foreseen = api.post(f"{url}preview/", change).json()["changes"]
    assert (foreseen["added"], [one["title"] for one in foreseen["differences"]]) == (["A3"], ["Test load"])
    assert api.post(url, change | {"reason": "Asked by the client"}).json()["changes"] == foreseen
    assert [revision["number"] for revision in api.get(url).json()] == [2, 1]
    found = api.get("/api/v1/sheets/", {"project": "SITE", "search": sheet["code"].lower() + "-1"}).json()
    assert [one["states"] for one in found["results"]] == [{"planned": 3}]
    assert api.get("/api/v1/projects/SITE/materials/").json()["bars"][0]["count"] == 3


def test_a_plan_is_uploaded_and_pinned(site):
    api, sheet = site.api(site.supervisor), starters(site)
    upload = {"project": "SITE", "file": SimpleUploadedFile("level.png", picture())}
    drawing = api.post("/api/v1/plans/", upload, format="multipart").json()
    assert site.api(site.installer).get(drawing["image"]).getvalue().startswith(b"\x89PNG")

    ids, url = [anchor.pk for anchor in anchors_of(sheet)], f"/api/v1/sheets/{sheet.pk}/pins/"
    api.post(f"{url}row/", {"plan": drawing["id"], "anchors": ids, "start": {"x": 0, "y": 0}, "end": {"x": 80, "y": 0}})
    moved = api.post(url, {"plan": drawing["id"], "pins": [{"anchor": ids[0], "x": None, "y": None}]}).json()
    assert [pin["x"] for pin in moved["pins"]] == [None, 40, 80]
    assert api.post(url, {"plan": drawing["id"], "pins": [{"anchor": ids[0], "x": 1, "y": None}]}).status_code == 400
    assert len(api.get(f"/api/v1/plans/{drawing['id']}/pins/").json()["pins"]) == 2
    assert [api.delete(path).status_code for path in (url, f"/api/v1/plans/{drawing['id']}/")] == [204, 204]


def test_outsiders_find_nothing_and_installers_change_nothing(site, other_site):
    sheet, drawing = starters(site), plan(site)
    source = sheet.current.calculation_id
    reading = [f"sheets/{sheet.pk}/{part}" for part in ("", "revisions/", "pins/", "materials/", "pdf/")]
    reading += [f"plans/{drawing.pk}/{part}" for part in ("", "pins/", "image/", "thumbnail/", "original/")]
    reading += ["projects/SITE/materials/", f"calculations/{source}/sheet-options/"]
    writing = [
        f"sheets/{sheet.pk}/{part}/" for part in ("revisions", "revisions/preview", "pins", "pins/row", "pins/layout")
    ]
    writing += ["sheets/", "sheets/preview/"]
    body = {"calculation": source, "title": "Mine", "labels": ["X"]}
    outsider, installer = site.api(other_site.engineer), site.api(site.installer)
    assert {outsider.get(f"/api/v1/{path}").status_code for path in reading} == {404}
    assert {installer.get(f"/api/v1/{path}").status_code for path in reading} == {200}
    assert [outsider.get(f"/api/v1/{path}/").json()["results"] for path in ("sheets", "plans")] == [[], []]
    for caller, status in ((outsider, 404), (installer, 403)):
        assert {caller.post(f"/api/v1/{path}", body).status_code for path in writing} == {status}
        assert {
            caller.delete(f"/api/v1/{path}/").status_code for path in (f"plans/{drawing.pk}", f"sheets/{sheet.pk}/pins")
        } == {status}
