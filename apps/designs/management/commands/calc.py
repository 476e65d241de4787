from argparse import Namespace
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from apps.designs.calc import command


class Command(BaseCommand):
    """Puts the command in `holdfast help`. `holdfast calc` itself goes to it directly."""

    help = command.SUMMARY
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        command.add_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        raise SystemExit(command.run(Namespace(**options)))
