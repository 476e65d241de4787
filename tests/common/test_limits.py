import json
import os
import subprocess
import sys
from base64 import b64encode
from datetime import UTC, datetime

import pytest
from django.test import RequestFactory
from hypothesis import given
from hypothesis import strategies as st

from apps.common.parsers import load_json, require_storable
from apps.common.rates import client_address
from apps.engine.messages import Refused

ROUTE = "/api/v1/account/"


def send(site, content, **extra):
    return site.api(site.viewer).generic("PATCH", ROUTE, content, "application/json", **extra)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b'{"a": {"b": [1, NaN]}}', "a.b.1 is too large, or is not a number"),
        (b'{"a": 1e999}', "a is too large"),
        (b'{"a": ' + b"9" * 5000 + b"}", "a is too large"),
        (b'{"name": "x\\u0000"}', "name holds a character"),
        (b'{"x\\ud800": 1}', "x? holds a character"),
        (b'{"name": "\xff"}', "UTF-8"),
        (b'{\n"name": }', "line 2, column 9"),
        (b"[" * 33 + b"]" * 33, "more than 32 levels"),
        (b"[" * 200_000, "more than 32 levels"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unusable_json_is_refused_with_its_cause(site, content, cause):
    answer = send(site, content)
    assert answer.status_code == 400
    assert cause in answer.json()["detail"]


def test_json_at_the_limits_is_taken(site):
    content = b'\xef\xbb\xbf{"name": "\\ud83d\\udd29", "a": ' + b"[" * 31 + b"]" * 31 + b"}"
    assert send(site, content.ljust(5 * 2**20)).json()["name"] == "\N{NUT AND BOLT}"


def test_a_batch_can_be_read_although_one_item_is_unusable():
    good, bad = load_json(b'[{"depth_mm": 380}, {"depth_mm": NaN}]')
    require_storable(good)
    with pytest.raises(Refused, match="depth_mm"):
        require_storable(bad)


@given(st.binary(max_size=40) | st.text('[]{}",:\\ud80123eN-. ', max_size=40).map(str.encode))
def test_any_bytes_are_refused_or_can_be_stored(content):
    try:
        value = load_json(content)
        require_storable(value)
    except Refused:
        return
    assert json.loads(json.dumps(value, allow_nan=False, ensure_ascii=False).encode()) == value


@pytest.mark.parametrize(("size_mb", "limit_mb"), [(6, 5), (26, 25)])
def test_a_large_body_is_refused(site, size_mb, limit_mb):
    answer = send(site, b"{}".ljust(size_mb * 2**20))
    assert answer.status_code == 413
    assert f"larger than {limit_mb} MB" in answer.json()["detail"]


def test_a_flood_of_tiny_values_is_refused(site):
    answer = send(site, b"[" + b"0," * 200_000 + b"0]")
    assert answer.status_code == 413
    assert "more than 200000 values" in answer.json()["detail"]


def test_a_damaged_cursor_is_refused(site):
    answer = site.api(site.viewer).get("/api/v1/projects/", {"cursor": b64encode(b"p=abc").decode()})
    assert (answer.status_code, answer.json()) == (404, {"detail": "Invalid cursor"})


@pytest.mark.parametrize(("route", "kind"), [(ROUTE, "application/json"), ("/sign-in/", "text/html")])
def test_a_huge_request_is_refused_by_its_header_alone(client, route, kind):
    answer = client.post(route, CONTENT_LENGTH=str(201 * 2**20))
    assert answer.status_code == 413
    assert answer["Content-Type"].startswith(kind)
    assert "larger than 200 MB" in answer.text


def test_the_rate_is_counted_for_each_person_and_minute(site, settings, time_machine):
    time_machine.move_to(datetime(2033, 1, 1, 0, 0, 45, tzinfo=UTC), tick=False)
    settings.API_REQUESTS_PER_MINUTE = 2
    api = site.api(site.viewer)
    answers = [api.get(ROUTE) for _ in range(3)]
    assert [answer.status_code for answer in answers] == [200, 200, 429]
    assert answers[-1]["Retry-After"] == "15"
    assert site.api(site.tester).get(ROUTE).status_code == 200
    time_machine.shift(15)
    assert api.get(ROUTE).status_code == 200


@pytest.mark.parametrize(("behind_proxy", "address"), [(False, "127.0.0.1"), (True, "192.0.2.2")])
def test_a_caller_cannot_choose_their_own_address(settings, behind_proxy, address):
    settings.BEHIND_PROXY = behind_proxy
    assert client_address(RequestFactory().get("/", headers={"X-Forwarded-For": "192.0.2.1, 192.0.2.2"})) == address


@pytest.mark.parametrize(("route", "status"), [("/api/v1/nothing/", 404), ("/api/v2/", 404), (f"{ROUTE}?q=%00", 400)])
def test_errors_under_the_api_are_json(db, client, route, status):
    answer = client.get(route)
    assert (answer.status_code, list(answer.json())) == (status, ["detail"])


@pytest.mark.parametrize("route", ["/set-up/", "/static/common/page.js", "/nothing/"])
def test_every_answer_carries_the_policy(db, client, route):
    policy = client.get(route)["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "unsafe" not in policy


def test_the_openapi_document_describes_the_token(db, client):
    assert client.get("/api/schema/").text.startswith("openapi:")
    document = client.get("/api/schema/", headers={"Accept": "application/json"}).json()
    assert document["components"]["securitySchemes"]["tokenAuth"]["name"] == "Authorization"
    assert {"tokenAuth": []} in document["paths"][ROUTE]["get"]["security"]


def test_the_deployment_check_is_clean_with_an_https_address():
    changes = {"HOLDFAST_URL": "https://holdfast.example.com", "DJANGO_SETTINGS_MODULE": "config.settings"}
    command = [sys.executable, "manage.py", "check", "--deploy", "--tag", "security"]
    run = subprocess.run(command, env=os.environ | changes, capture_output=True, text=True)
    assert "no issues (0 silenced)" in run.stdout, run.stderr
