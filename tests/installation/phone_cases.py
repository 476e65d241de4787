"""The cases in cases/phone.jsonl, which the server's judge and the phone's rules must both get right.

A case is sound work `through` some step, with a `change` to some steps' data, and `then` more records as
[step, minute, data, the place of the record that it corrects]. Minutes count from `start`, the injection.
Times are from STO 36554501-023-2010, table 5.4, for HIT-RE 500 and from STO 36554501-041-2015 for FIS V.
"""

import json
from datetime import datetime, timedelta
from functools import cache
from pathlib import Path
from zoneinfo import ZoneInfo

from apps.engine.api import example, specify
from apps.engine.site.judge import Entry, Issue, judge
from apps.projects.models.registers import register_key
from tests.scene import BAR, sound_data

LINES = (Path(__file__).parent / "cases" / "phone.jsonl").read_text(encoding="utf-8").splitlines()
CASES = [json.loads(line) for line in LINES]
MINUTES = {"drilled": -20, "counterbored": -15, "cleaned": -10, "injected": 0, "set": 1}
# Only the server can find these: they compare clocks, phones, or a record with the one that it corrects.
SERVER_ONLY = {"clock-skew", "hold-corrected", "records-disagree"}
ZONE = "Europe/Warsaw"
EVER = [["2020-01-01", "2099-01-01"]]


@cache
def spec_of(sheet):
    case = {"re-500": BAR, "fis-v": BAR | {"source": "sto-041", "mortar": "fis-v"}, "hza-p": example("punching")}[sheet]
    return specify(case, {"test_load_kn": 69})[0]


def moment(case, minute):
    return datetime.fromisoformat(case.get("start", "2027-03-10T09:00:00Z")) + timedelta(minutes=minute)


def now_of(case):
    return moment(case, case.get("now_min", 2))


def records_of(case):
    """As the phone stores them, by its own clock."""
    spec, behind_min = spec_of(case["sheet"]), case.get("phone_behind_min", 0)
    steps = spec.steps[: spec.steps.index(case["through"]) + 1]
    rows = [[step, MINUTES[step], case.get("change", {}).get(step, {})] for step in steps] + case.get("then", [])
    return [
        {
            "id": f"record-{place}",
            "step": step,
            "at": moment(case, minute - behind_min).isoformat(),
            "data": sound_data(spec, step) | data | {"clock_offset_s": behind_min * 60},
            "corrects": f"record-{corrects[0]}" if corrects else None,
        }
        for place, (step, minute, data, *corrects) in enumerate(rows)
    ]


def project_of(case):
    """The registers as the phone has them."""
    tools = [{"kind": "jack", "serial": "J-1"}, {"kind": "wrench", "serial": "W-1"}]
    return {
        "zone": ZONE,
        "training": EVER if case.get("trained", True) else [],
        "tools": [tool | {"calibrations": EVER} for tool in tools],
        "quarantined": ["Q13"],
    }


class Registers:
    zone = ZoneInfo(ZONE)

    def __init__(self, case):
        self.case, self.project = case, project_of(case)

    def trained(self, person, day):
        return bool(self.project["training"])

    def calibrated(self, kind, serial, day):
        return any((tool["kind"], tool["serial"]) == (kind, serial) for tool in self.project["tools"])

    def quarantine(self, batch):
        return moment(self.case, -999) if register_key(batch) in self.project["quarantined"] else None

    def drawn_ml(self, record):
        return None

    def has_photo(self, sha256):
        return True


def outline(case, state, codes, gel_due_at, cure_due_at):
    minutes = [due and round((due - moment(case, 0)) / timedelta(minutes=1), 3) for due in (gel_due_at, cure_due_at)]
    return {"state": state, "findings": sorted(set(codes) - SERVER_ONLY), "gel_min": minutes[0], "cure_min": minutes[1]}


def expected(case):
    return {name: case[name] for name in ("state", "findings", "gel_min", "cure_min") if name in case}


def by_the_server(case):
    """All the records arrive at the case's `now_min`."""
    arrival = {"received_at": now_of(case), "offset_s": case.get("phone_behind_min", 0) * 60, "author": 1}
    entries = [Entry(**record | {"at": datetime.fromisoformat(record["at"])}, **arrival) for record in records_of(case)]
    issues = [Issue(1, moment(case, -10_000), spec_of(case["sheet"]))]
    found = judge(entries, issues=issues, registers=Registers(case), now=now_of(case))
    deadlines = (found.cure.gel_due_at, found.cure.due_at) if found.cure else (None, None)
    return outline(case, found.state, [finding.code for finding in found.findings], *deadlines)
