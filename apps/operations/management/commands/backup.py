from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from apps.operations.backup.saving import save_backup


class Command(BaseCommand):
    help = "Saves all data, files and keys in one file. The server may keep running."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *, file: Path, **options: Any) -> None:
        try:
            manifest = save_backup(file)
        except OSError as error:
            raise CommandError(f"Could not write {file}: {error.strerror or error}.") from None
        self.stdout.write(f"Saved {sum(manifest['rows'].values())} rows and {len(manifest['files'])} files in {file}.")
        self.stdout.write("It holds the installation's keys, so keep it as safe as the server.")
        if missing := manifest["missing_files"]:
            raise CommandError(
                f"The storage lacks {len(missing)} of its files, such as {missing[0]}. The rest is saved."
            )
