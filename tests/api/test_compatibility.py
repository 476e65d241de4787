import json
from functools import reduce
from operator import getitem

import pytest

from tests.api.compatibility import breaking_changes
from tests.services import ROOT

GONE = object()
ROUTE = "/holes/{id}/"
PUT = ("paths", ROUTE, "put")
QUERY = (*PUT, "parameters", 1)
ASKED = ("components", "schemas", "HoleRequest")
GIVEN = ("components", "schemas", "Hole")
DRILLING = ("components", "schemas", "Drilling")
STATE = ("components", "schemas", "State")


def test_programs_written_against_any_release_still_work(document):
    releases = sorted((ROOT / "tests/fixtures").glob("release-*/openapi.json"))
    assert releases
    for release in releases:
        assert breaking_changes(json.loads(release.read_bytes()), document) == [], release.parent.name


def named(name):
    return {"$ref": f"#/components/schemas/{name}"}


def small_document():
    put = {
        "security": [{"token": []}, {"cookie": []}],
        "parameters": [
            {"in": "path", "name": "id", "required": True, "schema": {"type": "integer"}},
            {"in": "query", "name": "wet", "schema": {"type": "boolean", "default": False}},
        ],
        "requestBody": {"content": {"application/json": {"schema": named("HoleRequest")}}},
        "responses": {
            "200": {"content": {"application/json": {"schema": {"type": "array", "items": named("Hole")}}}},
            "404": {"description": "No such hole"},
        },
    }
    asked = {
        "depth_mm": {"type": "number", "minimum": 100, "maximum": 2000},
        "strokes": {"type": "integer"},
        "note": {"type": "string", "nullable": True},
        "drilling": {"oneOf": [named("Drilling"), named("Blank")]},
    }
    given = {
        "id": {"type": "integer"},
        "at": {"type": "string", "format": "date-time"},
        "note": {"type": "string", "nullable": True},
        "state": {"allOf": [named("State")], "readOnly": True},
        "counts": {"type": "object", "additionalProperties": {"type": "integer"}},
    }
    schemas = {
        "HoleRequest": {"type": "object", "properties": asked, "required": ["depth_mm"]},
        "Hole": {"type": "object", "properties": given, "required": ["id", "state"]},
        "Drilling": {"type": "string", "enum": ["hammer", "diamond"]},
        "Blank": {"enum": [""]},
        "State": {"type": "string", "enum": ["drilled"]},
    }
    return {"paths": {ROUTE: {"put": put}}, "components": {"schemas": schemas}}


def found_after(place, value):
    changed = small_document()
    holder = reduce(getitem, place[:-1], changed)
    if value is GONE:
        del holder[place[-1]]
    elif place[-1] == "+":
        holder.append(value)
    else:
        holder[place[-1]] = value
    return [line.removeprefix(f"PUT {ROUTE}").strip() for line in breaking_changes(small_document(), changed)]


@pytest.mark.parametrize(
    ("place", "value", "expected"),
    [
        (("paths", ROUTE), GONE, ": removed"),
        (PUT, GONE, ": removed"),
        ((*PUT, "security", 0), GONE, ": a way of signing in was removed"),
        (QUERY, GONE, "wet: removed"),
        ((*QUERY, "required"), True, "wet: now required"),
        ((*QUERY, "schema", "default"), True, "wet: default changed"),
        ((*PUT, "parameters", "+"), {"in": "query", "name": "lot", "required": True}, "lot: now required"),
        ((*PUT, "parameters", 0, "schema", "maximum"), 9, "id: maximum narrowed"),
        ((*PUT, "requestBody"), GONE, "body: application/json removed"),
        ((*PUT, "requestBody", "required"), True, "body: now required"),
        ((*ASKED, "properties", "note"), GONE, "body.note: removed"),
        ((*ASKED, "required", "+"), "note", "body.note: now required"),
        ((*ASKED, "properties", "note", "nullable"), GONE, "body.note: type narrowed"),
        ((*ASKED, "properties", "note", "maxLength"), 80, "body.note: maxLength narrowed"),
        ((*ASKED, "properties", "note", "pattern"), "^a", "body.note: pattern narrowed"),
        ((*ASKED, "properties", "note", "enum"), ["a"], "body.note: choices narrowed"),
        ((*ASKED, "properties", "depth_mm", "type"), "integer", "body.depth_mm: type narrowed"),
        ((*ASKED, "properties", "depth_mm", "minimum"), 101, "body.depth_mm: minimum narrowed"),
        ((*ASKED, "properties", "depth_mm", "maximum"), 1999, "body.depth_mm: maximum narrowed"),
        ((*ASKED, "properties", "drilling", "oneOf", 1), GONE, "body.drilling: choices narrowed"),
        ((*DRILLING, "enum", 0), GONE, "body.drilling: choices narrowed"),
        ((*PUT, "responses", "200"), GONE, "200: removed"),
        ((*PUT, "responses", "200", "content"), GONE, "200: application/json removed"),
        ((*GIVEN, "properties", "id"), GONE, "200[].id: removed"),
        ((*GIVEN, "required", 0), GONE, "200[].id: now optional"),
        ((*GIVEN, "properties", "id", "type"), "number", "200[].id: type changed"),
        ((*GIVEN, "properties", "id", "type"), GONE, "200[].id: type changed"),
        ((*GIVEN, "properties", "id", "nullable"), True, "200[].id: now nullable"),
        ((*GIVEN, "properties", "state", "nullable"), True, "200[].state: now nullable"),
        ((*GIVEN, "properties", "at", "format"), "date", "200[].at: format changed"),
        ((*GIVEN, "properties", "counts", "additionalProperties"), {"type": "string"}, "200[].counts[]: type changed"),
        ((*STATE, "type"), "integer", "200[].state: type changed"),
    ],
)
def test_a_planted_break_is_found(place, value, expected):
    assert found_after(place, value) == [expected]


@pytest.mark.parametrize(
    ("place", "value"),
    [
        (("paths", "/bars/"), {"get": {"responses": {}}}),
        (("paths", ROUTE, "get"), {"responses": {}}),
        ((*PUT, "description"), "Reworded"),
        ((*PUT, "parameters", "+"), {"in": "query", "name": "lot", "schema": {"type": "integer"}}),
        ((*PUT, "responses", "404"), GONE),
        ((*PUT, "responses", "429"), {"description": "Too often"}),
        ((*ASKED, "properties", "crew"), {"type": "string"}),
        ((*ASKED, "required"), GONE),
        ((*ASKED, "properties", "depth_mm", "minimum"), 50),
        ((*ASKED, "properties", "depth_mm", "maximum"), GONE),
        ((*ASKED, "properties", "strokes", "type"), "number"),
        ((*DRILLING, "enum", "+"), "pneumatic"),
        ((*GIVEN, "properties", "crew"), {"type": "string"}),
        ((*GIVEN, "required", "+"), "note"),
        ((*GIVEN, "properties", "note", "nullable"), GONE),
        ((*GIVEN, "properties", "state"), {"type": "string"}),
        ((*STATE, "enum", "+"), "cleaned"),
    ],
)
def test_a_harmless_change_passes(place, value):
    assert found_after(place, value) == []


def test_names_that_are_never_sent_may_change():
    text = json.dumps(small_document()).replace("HoleRequest", "NewHole")
    text = text.replace("{id}", "{number}").replace('"name": "id"', '"name": "number"')
    assert breaking_changes(small_document(), json.loads(text)) == []
