"""Whether a person's or a tool's certificates hold today, and for how long."""

from collections.abc import Iterable
from datetime import date
from typing import Literal, NamedTuple

from django.utils import timezone

from apps.projects.models import Calibration, Project, Training

WARN_AHEAD_DAYS = 30

Standing = Literal["valid", "expiring", "expired", "none"]


class Cover(NamedTuple):
    standing: Standing
    # The certificate with which the cover ends, or ended.
    last: Training | Calibration | None


def today_at(project: Project) -> date:
    return timezone.localdate(timezone=project.zone)


def standing_until(last_day: date, today: date) -> Standing:
    days_left = (last_day - today).days
    return "expired" if days_left < 0 else "expiring" if days_left <= WARN_AHEAD_DAYS else "valid"


def cover(certificates: Iterable[Training | Calibration], today: date) -> Cover:
    """A certificate that starts in the future renews the cover only if it leaves no day uncovered."""
    last = None
    for certificate in sorted(certificates, key=lambda certificate: certificate.valid_from):
        follows_on = last is not None and (certificate.valid_from - last.valid_until).days <= 1
        if (certificate.valid_from <= today or follows_on) and (not last or certificate.valid_until > last.valid_until):
            last = certificate
    return Cover(standing_until(last.valid_until, today) if last else "none", last)
