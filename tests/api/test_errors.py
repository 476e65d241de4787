"""The error answers that generated requests do not reach, and how the document describes them."""

import pytest
from rest_framework.test import APIClient

from tests.scene import BAR
from tests.sheets import given


def test_the_document_lists_the_errors_that_apply_to_each_operation(document):
    def errors(method, route):
        return [int(status) for status in document["paths"][f"/api/v1/{route}/"][method]["responses"]][1:]

    assert errors("get", "account") == [400, 401, 403, 429, 503, 507]
    assert errors("get", "anchors/{id}") == [400, 401, 403, 404, 429, 503, 507]
    assert errors("post", "records") == [400, 401, 403, 404, 413, 415, 429, 503, 507]
    assert 401 not in errors("post", "set-up")


def test_every_error_is_json_with_a_detail_even_for_a_caller_that_asks_for_something_else(site, settings):
    engineer, viewer, html = site.api(site.engineer), site.api(site.viewer), {"Accept": "text/html"}
    settings.MAX_JSON_BYTES = 1000
    answers = {
        400: engineer.post("/api/v1/calculate/", BAR | {"diameter_mm": 17}, headers=html),
        401: APIClient().get("/api/v1/anchors/", headers=html),
        403: viewer.get("/api/v1/users/", headers=html),
        404: engineer.get("/api/v1/anchors/1/", headers=html),
        405: engineer.delete("/api/v1/records/", headers=html),
        413: engineer.post("/api/v1/calculate/", {"kind": "x" * 1000}, headers=html),
        415: engineer.post("/api/v1/calculate/", "kind", content_type="text/plain", headers=html),
    }
    settings.API_REQUESTS_PER_MINUTE = 0
    answers[429] = engineer.get("/api/v1/anchors/", headers=html)

    assert [answer.status_code for answer in answers.values()] == list(answers)
    assert all(answer.json()["detail"] for answer in answers.values())
    assert list(answers[400].json()["fields"]) == ["diameter_mm"]
    assert 1 <= int(answers[429]["Retry-After"]) <= 60


@pytest.mark.parametrize(("file", "content_type"), [("original", "image/png"), ("thumbnail", "image/jpeg")])
def test_a_file_is_given_to_a_caller_that_asks_for_its_own_type(site, file, content_type):
    route = f"/api/v1/plans/{given.plan(site).pk}/{file}/"
    answer = site.api(site.viewer).get(route, headers={"Accept": content_type})
    assert (answer.status_code, answer["Content-Type"]) == (200, content_type)
