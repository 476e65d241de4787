"""A project's past: each day ten crews install a sheet each, and the next day it is tested and accepted.

Of the days, eight in ten are accepted, one waits for tests and decisions, and one is only planned.
"""

import gc
import random
from collections.abc import Iterator
from datetime import timedelta
from functools import cache
from io import BytesIO
from typing import Any

from django.db import transaction
from django.db.models import Count
from django.utils import timezone
from PIL import Image

from apps.installation.cure import sweep_cures
from apps.installation.messages import tell_of_cures
from apps.installation.models import Finding, Record
from apps.installation.photos import store_photo
from apps.installation.services.appending import add_to_chain, append_records
from apps.installation.services.reading import read_record
from apps.notifications.models import Notification
from apps.operations.demo.clock import at, day
from apps.operations.demo.crew import record, shift
from apps.operations.demo.sheets import ids_of
from apps.operations.schema import migrate
from apps.projects.models import Project
from apps.quality.services import Decision, Seen, accept, decide
from apps.sheets.models import Anchor, Sheet, State
from benchmarks.scale.site import PER_SHEET, Site, cartridge, found_project, send

SHEETS_A_DAY = 10
HOUR = timedelta(hours=1)
# Two that hold an anchor, and one that only advises.
FAULTS: list[tuple[str, dict[str, Any]]] = [
    ("cleaned", {"brushes": 0}),
    ("set", {"overflow_seen": False}),
    ("drilled", {"depth_mm": 1500}),
]
FAULTY_SHARE = 0.02


def main(anchors: str) -> None:
    migrate()
    gc.freeze()
    gc.set_threshold(50_000)
    play(int(anchors))
    states = dict(Anchor.objects.values_list("state").annotate(Count("pk")))
    print(f"{Record.objects.count():,} records, {Finding.objects.count():,} findings; anchors: {states}")


def play(anchors: int) -> None:
    """A day is one transaction, so after an interruption it goes on where it stopped."""
    days = max(1, anchors // (PER_SHEET * SHEETS_A_DAY))
    worked, accepted = round(0.9 * days), round(0.8 * days)
    # Worked out first, since `day` counts from the clock that is about to be set back.
    mornings = [day(worked + 1 - number, 7) for number in range(worked + 1)]
    if not Project.objects.exists():
        with at(mornings[0] - 24 * HOUR), transaction.atomic():
            found_project()
    site = Site()
    for number in range(Sheet.objects.count() // SHEETS_A_DAY, days):
        morning, chance = mornings[min(number, worked)], random.Random(number)
        with transaction.atomic():
            with at(morning - HOUR):
                sheets = site.issue(SHEETS_A_DAY, design=number)
            if number < worked:
                with at(morning + 10 * HOUR):
                    records = [one for sheet in sheets for one in _work(site, sheet, chance)]
                with at(morning + 34 * HOUR):
                    _store_as_cured(site, sheets, records)
                    if number < accepted:
                        _close(site, sheets)
    Notification.objects.filter(created_at__lt=mornings[-1] - 48 * HOUR).update(read_at=timezone.now())


@cache
def _picture() -> bytes:
    Image.effect_noise((200, 150), 30).resize((1600, 1200)).convert("RGB").save(picture := BytesIO(), "JPEG")
    return picture.getvalue()


def _work(site: Site, sheet: Sheet, chance: random.Random) -> Iterator[Record]:
    spec, ids, crew, now = sheet.current.spec, ids_of(sheet), site.installer_of(sheet), timezone.now()
    faults = [(anchor, *chance.choice(FAULTS)) for anchor in ids if chance.random() < FAULTY_SHARE]
    odd = {(anchor, step): data for anchor, step, data in faults}
    # Bytes after a JPEG's end make it another file without drawing another picture.
    photo = store_photo(project=site.project, content=_picture() + sheet.code.encode(), by=crew)
    odd[ids[0], "injected"] = {"photos": [photo.sha256]}
    records = shift(spec, ids, now - 10 * HOUR, cartridge(sheet), odd=odd)
    for read_at in (now - 4 * HOUR, now - HOUR):
        records += [record(spec, anchor, "temperature", read_at, base_temp_c=20) for anchor in ids]
    for posted in records:
        row = read_record(posted)
        row.author, row.received_at = crew, now
        yield row


def _store_as_cured(site: Site, sheets: list[Sheet], records: list[Record]) -> None:
    """What ten uploads and the sweep would leave, for one judgement of each anchor."""
    add_to_chain(site.project, records)
    cured = Anchor.objects.filter(sheet__in=sheets, state=State.CURED)
    tell_of_cures(site.project, list(cured))
    cured.update(announced=True, alarm_at=None)
    sweep_cures()


def _close(site: Site, sheets: list[Sheet]) -> None:
    """The engineer has one held anchor replaced, and lets the rest stand."""
    project = site.project
    defects = list(project.defects.filter(anchor__sheet__in=sheets, closed_at=None))
    for kind, chosen in (("replace", defects[:1]), ("accept", defects[1:])):
        if seen := {defect.number: Seen(defect.undecided) for defect in chosen}:
            decide(project=project, engineer=site.engineer, defects=seen, decision=Decision(kind, "Seen on site."))
    for defect in defects[:1]:
        sheet, now = defect.anchor.sheet, timezone.now()
        spec, replacement = sheet.current.spec, Anchor.objects.get(replaces=defect.anchor).pk
        work = shift(spec, [replacement], now - HOUR, cartridge(sheet))
        send(site.installer_of(sheet), [record(spec, defect.anchor_id, "filled", now), *work])
    with at(timezone.now() + 24 * HOUR):
        sweep_cures()
        site.pass_tests(sheets)
        cured = Anchor.objects.filter(sheet__in=sheets, state=State.CURED)
        # `accept` would judge each of them twice.
        plain = [(anchor, {"findings": []}) for anchor in cured.filter(ready=True, member__wait="", findings=None)]
        append_records(project=project, author=site.supervisor, step="accepted", entries=plain)
        if rest := list(cured.values_list("pk", flat=True)):
            accept(project=project, supervisor=site.supervisor, anchors=rest)
