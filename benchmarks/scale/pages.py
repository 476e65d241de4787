"""What is asked for all day long, in a large project against a usual one. The two take turns."""

import uuid
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from statistics import median

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from apps.operations.demo.crew import record
from apps.operations.sweep import sweep
from apps.sheets.models import State
from benchmarks.scale.measuring import answered, browser_of, inside, milliseconds, verdict
from benchmarks.scale.site import CODE, Site, send

ROUNDS, REPEATS = 5, 3
MOST_TIMES = 2
PATHS = {
    "Dashboard": f"/projects/{CODE}/",
    "Anchor list": f"/projects/{CODE}/anchors/",
    "Anchor list, cured": f"/projects/{CODE}/anchors/?state=cured",
    "Anchor list, last injected first": f"/projects/{CODE}/anchors/?sort=injected",
    "Anchor list, by finding": f"/projects/{CODE}/anchors/?finding=poor-cleaning",
    "Anchor list, API": f"/api/v1/anchors/?project={CODE}",
    "Anchor list, API, cured": f"/api/v1/anchors/?project={CODE}&state=cured",
}


def works() -> dict[str, Callable[[], object]]:
    site = Site()
    desk, phone = browser_of(site.supervisor), browser_of(site.installers[0])
    asked = {"device": str(uuid.uuid4()), "cursors": {CODE: site.project.change_count}}
    anchor = site.project.anchors.filter(state=State.CURING).earliest("pk")
    send(site.supervisor, [record(anchor.sheet.current.spec, anchor.pk, "noted", timezone.now(), note="Seen.")])

    def sync() -> None:
        answer = phone.post("/api/v1/sync/", asked, "application/json", headers={"Accept-Encoding": ""})
        [sheet] = answered(answer).json()["sheets"]
        assert [one["id"] for one in sheet["anchors"]] == [anchor.pk]

    pages = {name: partial(lambda path: answered(desk.get(path)), path) for name, path in PATHS.items()}
    return pages | {"Sync of one change": sync, "Idle sweep": lambda: sweep(lambda errand: None)}


def main(usual: str, large: str) -> bool:
    todo, queries = {}, {}
    times: dict[tuple[str, str], list[float]] = defaultdict(list)
    for folder in [usual, large] * ROUNDS:
        with inside(folder):
            if folder not in todo:
                todo[folder] = works()
            for name, work in todo[folder].items():
                work()
                times[name, folder] += [milliseconds(work) for _ in range(REPEATS)]
                with CaptureQueriesContext(connection) as asked:
                    work()
                queries[name, folder] = len(asked)
    print(f"{'Median':34}{'usual':>10}{'large':>10}{'ratio':>8}  queries")
    missed = False
    for name in todo[usual]:
        usual_ms, large_ms = median(times[name, usual]), median(times[name, large])
        met = large_ms <= MOST_TIMES * usual_ms and queries[name, usual] == queries[name, large]
        missed |= not met
        figures = f"{usual_ms:7.1f} ms{large_ms:7.1f} ms{large_ms / usual_ms:6.2f} ×"
        print(f"{name:34}{figures}  {queries[name, usual]:2} and {queries[name, large]:2}  {verdict(met)}")
    return missed
