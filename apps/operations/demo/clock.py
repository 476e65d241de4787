from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from zoneinfo import ZoneInfo

import time_machine
from django.utils import timezone

ZONE = "Europe/Warsaw"


@contextmanager
def at(moment: datetime) -> Iterator[None]:
    with time_machine.travel(moment.timestamp()):
        yield


def day(days_ago: int, hour: int) -> datetime:
    """That hour on site."""
    zone = ZoneInfo(ZONE)
    return datetime.combine(timezone.now().astimezone(zone).date() - timedelta(days=days_ago), time(hour), zone)
