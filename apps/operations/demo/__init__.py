"""The sample project DEMO. It is made through the same services as real work, on a clock that is set back."""

from django.db import transaction

from apps.operations.demo.job import play
from apps.operations.demo.team import CODE, assemble
from apps.projects.models import Project


@transaction.atomic
def make_demo() -> dict[str, str]:
    """Gives each new user's password, or nothing if the project is there already.

    It moves the whole process's clock, so it must run before any thread is serving.
    """
    if Project.objects.filter(code=CODE).exists():
        return {}
    team, passwords = assemble()
    play(team)
    return passwords
