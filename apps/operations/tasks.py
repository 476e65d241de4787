from typing import Any

from celery import shared_task
from celery.signals import worker_shutting_down

from apps.operations.sweep import run_errand, stopping, sweep


@shared_task(name="holdfast.sweep")
def sweep_task() -> None:
    sweep(errand_task.delay)


@shared_task(name="holdfast.errand")
def errand_task(errand: str) -> None:
    run_errand(errand)


@worker_shutting_down.connect
def _take_no_more(**_: Any) -> None:
    stopping.set()
