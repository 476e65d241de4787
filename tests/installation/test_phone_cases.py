import pytest

from tests.installation.phone_cases import CASES, by_the_server, expected


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_server_agrees_with_the_shared_cases(case):
    found = by_the_server(case)
    assert {name: found[name] for name in expected(case)} == expected(case)
