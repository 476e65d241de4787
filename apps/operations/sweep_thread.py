"""The sweep inside the server, for an installation with no broker."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import close_old_connections, connection

from apps.operations.sweep import run_errand, stopping, sweep

GRACE_S = 5
THREAD_NAME = "holdfast-sweep"


@contextmanager
def sweeping() -> Iterator[None]:
    stopping.clear()
    # The first sweep comes before the first request, so that a new server never reports itself stalled.
    sweep(_start_errand)
    threading.Thread(target=_keep_sweeping, name=THREAD_NAME, daemon=True).start()
    try:
        yield
    finally:
        stopping.set()
        # Whatever is cut off after this is taken up again when its lease ends.
        deadline = time.monotonic() + GRACE_S
        for thread in threading.enumerate():
            if thread.name == THREAD_NAME:
                thread.join(max(0, deadline - time.monotonic()))


def _keep_sweeping() -> None:
    while not stopping.wait(settings.SWEEP_EVERY_S):
        close_old_connections()
        sweep(_start_errand)
    connection.close()


def _start_errand(errand: str) -> None:
    def run() -> None:
        run_errand(errand)
        connection.close()

    threading.Thread(target=run, name=THREAD_NAME, daemon=True).start()
