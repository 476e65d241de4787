from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from apps.projects.management.people import active_person
from apps.projects.tokens import create_token


class Command(BaseCommand):
    help = "Print a new API token for a person."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("user", help="the person's user name")
        parser.add_argument("--name", default="holdfast token", help="what the account page calls the token")

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write(create_token(user=active_person(options["user"]), name=options["name"][:100]))
