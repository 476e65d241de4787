import pytest

pytestmark = pytest.mark.process

# From docs/security.md. A reader that ran out of memory would crash, or call the file damaged.
LIMITS = {
    "json values": "200000 values",
    "json depth": "32 levels",
    "outbox": "100 MB",
    "photo": "50 megapixels",
    "certificate": "64 megapixels",
    "drawing": "150 megapixels",
    "rows": "20000 rows",
    "cells": "too many cells",
    "workbook": "40 MB",
    "dossier": "would unpack to",
}


def test_each_reader_names_its_limit_within_400_mb(holdfast):
    holdfast.env["DJANGO_SETTINGS_MODULE"] = "config.settings"
    lines = holdfast.python("-m", "tests.operations.past_the_limits").stdout.splitlines()
    refusals = dict(line.split(": ", 1) for line in lines)
    assert {name: refusals.get(name) for name, limit in LIMITS.items() if limit not in refusals.get(name, "")} == {}
