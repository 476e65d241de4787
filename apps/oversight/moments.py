from datetime import datetime, time, timedelta

from apps.projects.models import Project

SHIFT_STARTS = time(7)
# Someone who looks just before a shift is planning that shift, so the next one is tomorrow's.
EARLY = timedelta(hours=2)


def next_shift(project: Project, now: datetime) -> datetime:
    today = datetime.combine(now.astimezone(project.zone).date(), SHIFT_STARTS, project.zone)
    return today if now < today - EARLY else today + timedelta(days=1)
