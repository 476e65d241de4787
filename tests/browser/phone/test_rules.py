"""The phone's rules, run in the browser against the cases that the server's judge runs too."""

import random
from datetime import UTC, datetime

import pytest

from tests.installation import phone_cases as cases

STANDINGS = """async (cases) => {
    const { standing } = await import("/static/field/rules/standing.js");
    const planned = { state: "planned", done: [], findings: [], records: [] };
    return cases.map(({ records, ...context }) => standing(planned, records, context));
}"""


@pytest.fixture
def page(site, phone):
    return phone(site.installer).page


def by_the_phone(page, some):
    given = [
        {
            "records": cases.records_of(case),
            "spec": cases.spec_of(case["sheet"]).model_dump(mode="json"),
            "project": cases.project_of(case),
            "offsetMs": case.get("phone_behind_min", 0) * 60_000,
            "now": cases.now_of(case).timestamp() * 1000,
        }
        for case in some
    ]
    for case, found in zip(some, page.evaluate(STANDINGS, given), strict=True):
        assert found["state"] != "cured", "only the server may say so"
        deadlines = [ms and datetime.fromtimestamp(ms / 1000, UTC) for ms in (found["gelDueAt"], found["cureDueAt"])]
        state = "cured" if found["state"] == "waiting" else found["state"]
        yield case, cases.outline(case, state, [warning["code"] for warning in found["findings"]], *deadlines)


def random_case(pick):
    def sometimes(**choices):
        return {name: pick.choice(values) for name, values in choices.items() if pick.random() < 0.15}

    temperatures = [-6, -5, -0.5, 0, 4.9, 5, 10, 19.9, 20, 20.1, 30, 40, 40.1]
    readings = [
        ["temperature", pick.randrange(2, 4000), {"base_temp_c": pick.choice(temperatures)}]
        for _ in range(pick.randrange(3))
    ]
    return {
        "sheet": pick.choice(["re-500", "fis-v", "hza-p"]),
        "through": "injected",
        "change": {
            "drilled": sometimes(depth_mm=[250, 459, 520, 800], drill_mm=[19.9, 20.75, 20.8, 22], angle_off_deg=[5, 6]),
            "cleaned": sometimes(method=["hand"], blows_after=[1, 3], pressure_bar=[5.9, 6]),
            "injected": {"base_temp_c": pick.choice(temperatures)}
            | sometimes(wet=[True], volume_ml=[40, 52, 53], cartridge_temp_c=temperatures, expires=["2027-02"]),
        },
        "then": [["set", pick.choice([1, 4, 5, 13, 31]), {}], *readings],
        "now_min": pick.choice([4000, 4400, 9000]),
    }


def test_the_phone_agrees_with_the_shared_cases_and_with_the_server_on_random_work(page):
    for case, found in by_the_phone(page, cases.CASES):
        assert {name: found[name] for name in cases.expected(case)} == cases.expected(case), case["name"]
    pick = random.Random(4)
    for case, found in by_the_phone(page, [random_case(pick) for _ in range(300)]):
        assert found == cases.by_the_server(case), case


def test_numbers_months_and_codes_are_read_as_crews_type_them(page):
    def read(function, *texts):
        script = "async ([name, texts]) => texts.map((await import('/static/field/ui/typing.js'))[name])"
        return page.evaluate(script, [function, texts])

    assert (
        read("readNumber", "12,5", " 12.5 ", "−3", ",5", "1,2,3", "1e3", "", "-") == [12.5, 12.5, -3, 0.5] + [None] * 4
    )
    assert read("readMonth", "0627", "06/27", "6.2027", "2027-06", "062027") == ["2027-06"] * 5
    assert read("readMonth", "1327", "627", "2027", "June") == [None] * 4
    codes = read("readSheetCode", " k7mxa-2", "K7MXA 2", "https://example.com/field/?sheet=K7MXA&rev=2", "K7MXA", "?")
    assert codes == [{"code": "K7MXA", "revision": 2}] * 3 + [{"code": "K7MXA", "revision": None}, None]
