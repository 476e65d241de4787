from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from apps.projects.management.people import require_installation
from apps.projects.services.setup import setup_path


class Command(BaseCommand):
    help = "Print the link that makes a new installation's first administrator."

    def handle(self, *args: Any, **options: Any) -> None:
        require_installation()
        path = setup_path()
        if path is None:
            raise CommandError("There is an administrator already. If they cannot sign in, run `holdfast reset USER`.")
        self.stdout.write(settings.HOLDFAST_URL + path)
