from datetime import datetime
from typing import NamedTuple

from django.utils import timezone

from apps.notifications.health import Trouble, troubles
from apps.oversight.moments import next_shift
from apps.oversight.selectors import progress as figures
from apps.oversight.selectors.needs import Need, needs_of
from apps.projects.access import roles_of
from apps.projects.models import Project, User
from apps.quality.models import Lot


class Dashboard(NamedTuple):
    at: datetime
    next_shift_at: datetime
    troubles: list[Trouble]
    needs: list[Need]
    progress: figures.Progress
    sheets: list[figures.SheetProgress]
    days: list[figures.Day]
    cures: list[figures.Cure]
    lots: list[Lot]
    causes: list[figures.Share]
    crews: list[figures.Share]
    batches: list[figures.Share]


def dashboard_of(project: Project, user: User) -> Dashboard:
    now = timezone.now()
    return Dashboard(
        at=now,
        next_shift_at=next_shift(project, now),
        troubles=troubles(),
        needs=needs_of(project, user, roles_of(user, project)),
        progress=figures.progress_of([project])[project.pk],
        sheets=figures.by_sheet(project),
        days=figures.by_day(project, now),
        cures=figures.next_cures(project),
        lots=figures.busiest_lots(project),
        causes=figures.by_cause(project),
        crews=figures.by_crew(project),
        batches=figures.by_batch(project),
    )
