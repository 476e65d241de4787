"""The Celery app: `celery -A config worker` and `celery -A config beat`."""

import os
from logging.config import dictConfig
from typing import Any

from celery import Celery
from celery.signals import setup_logging
from django.conf import settings

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
# The checks would load every page's code, which a worker never needs.
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")
if not settings.REDIS_URL:
    raise SystemExit("Celery needs REDIS_URL. Without a broker, `holdfast serve` runs the sweep by itself.")

app = Celery("holdfast", broker=settings.REDIS_URL, include=["apps.operations.tasks"])
app.conf.update(
    # Sweeps pile up while no worker runs. The expiry lets a worker drop them unread.
    beat_schedule={"sweep": {"task": "holdfast.sweep", "schedule": settings.SWEEP_EVERY_S, "options": {"expires": 60}}},
    # The schedule needs no memory, so beat keeps no file and two may run at once.
    beat_scheduler="celery.beat:Scheduler",
    # More threads than the sweep has slots, so that slow recipients and long jobs never leave it without one.
    worker_pool="threads",
    worker_concurrency=32,
    worker_enable_remote_control=False,
    task_ignore_result=True,
    # By default a worker exits after 100 attempts to reconnect, and waits for ever on a dead connection.
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_transport_options={"socket_timeout": 30, "socket_connect_timeout": 10, "socket_keepalive": True},
)
# A pool's threads do not inherit the current app.
app.set_default()


@setup_logging.connect
def _use_our_log_format(**_: Any) -> None:
    dictConfig(settings.LOGGING)
