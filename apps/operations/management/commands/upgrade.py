from typing import Any

from django.core.management import BaseCommand

from apps.operations.schema import migrate


class Command(BaseCommand):
    help = "Brings the database up to this release. `serve` does so by itself."
    requires_system_checks = []

    def handle(self, **options: Any) -> None:
        migrate()
        self.stdout.write("The database is up to date.")
