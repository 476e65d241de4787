"""Whether people are being told in time. The health route, the metrics and the dashboard all ask here."""

from datetime import datetime, timedelta
from typing import NamedTuple

from django.utils import timezone

from apps.engine.messages import Message, say
from apps.notifications.models import Pulse
from apps.notifications.selectors import waiting_deliveries

SWEEP = "sweep"
STALLED_AFTER = timedelta(minutes=1)
LATE_AFTER = timedelta(minutes=5)


class Trouble(NamedTuple):
    code: str
    message: Message


def last_sweep_at() -> datetime | None:
    return Pulse.objects.filter(name=SWEEP).values_list("finished_at", flat=True).first()


def troubles() -> list[Trouble]:
    now, found = timezone.now(), []
    swept_at = last_sweep_at()
    if swept_at is None or now - swept_at > STALLED_AFTER:
        stalled = say("Cure timers are not running, so nobody is told when a cure ends. Tell your administrator.")
        found.append(Trouble("sweep-stalled", stalled))
    if late := waiting_deliveries().filter(created_at__lt=now - LATE_AFTER).count():
        growing = say(
            "E-mails, push messages or webhooks are not getting out ({late} waiting). Check your inbox here instead.",
            late=late,
        )
        found.append(Trouble("outbox-growing", growing))
    if Pulse.objects.filter(failing=True).exists():
        failing = say("A background job is failing, so warnings or digests may be missing. Tell your administrator.")
        found.append(Trouble("job-failing", failing))
    return found
