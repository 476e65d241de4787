from django.db.models import QuerySet

from apps.installation.models import Record
from apps.projects.access import visible_projects
from apps.projects.models import User
from apps.sheets.models import Anchor


def anchors_for(user: User) -> QuerySet[Anchor]:
    return Anchor.objects.filter(project__in=visible_projects(user))


def records_for(user: User) -> QuerySet[Record]:
    return Record.objects.filter(project__in=visible_projects(user))
