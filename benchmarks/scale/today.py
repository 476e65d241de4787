"""Adds a sheet under way to a copy. The kept project cannot hold one, because its cures would have ended."""

from datetime import timedelta

from django.utils import timezone

from apps.installation.cure import sweep_cures
from apps.operations.demo.crew import record, shift
from apps.operations.demo.sheets import ids_of
from apps.operations.schema import migrate
from benchmarks.scale.site import Site, cartridge, send

HOUR = timedelta(hours=1)


def main() -> None:
    migrate()
    site, now = Site(), timezone.now()
    [sheet] = site.issue(1, at=now - 6 * HOUR)
    spec, ids, mortar = sheet.current.spec, ids_of(sheet), cartridge(sheet)
    records = shift(spec, ids[:30], now - 3 * HOUR, mortar)
    records += shift(spec, ids[30:40], now - HOUR, {}, inject=False)
    records += shift(spec, ids[40:45], now - HOUR, {}, steps=["drilled"], inject=False)
    send(site.installer_of(sheet), [*records, record(spec, ids[30], "injected", now, **mortar)])
    sweep_cures()
