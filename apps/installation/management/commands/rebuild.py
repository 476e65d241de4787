from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from apps.installation.judging import rejudge
from apps.installation.signals import project_rebuilt
from apps.projects.models import Project

ANCHORS_AT_A_TIME = 1000


class Command(BaseCommand):
    help = "Work out every anchor's state, cure and findings again from its records. It is safe while serving."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("project", nargs="?", help="a project's code; all projects by default")

    def handle(self, *, project: str | None, **_: Any) -> None:
        projects = Project.objects.filter(code=project) if project else Project.objects.all()
        if project and not projects:
            raise CommandError(f"There is no project {project}.")
        for one in projects:
            ids = list(one.anchors.values_list("id", flat=True))
            chunks = [ids[start : start + ANCHORS_AT_A_TIME] for start in range(0, len(ids), ANCHORS_AT_A_TIME)]
            changed = sum(len(rejudge(one, chunk, touch=False)) for chunk in chunks)
            project_rebuilt.send(Project, project=one)
            self.stdout.write(f"{one.code}: {len(ids)} anchors, {changed} changed")
