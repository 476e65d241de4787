from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from apps.projects.management.people import active_person
from apps.projects.services.passwords import issue_link
from apps.projects.services.second_step import turn_off


class Command(BaseCommand):
    help = "Print a link by which a person chooses a new password, and turn off their two-step sign-in."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("user", help="the person's user name")

    def handle(self, *args: Any, **options: Any) -> None:
        user = active_person(options["user"])
        turn_off(user=user, by=None)
        self.stdout.write(issue_link(user=user, by=None)[0])
