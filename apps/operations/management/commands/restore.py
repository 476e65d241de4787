import os
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser

from apps.operations.backup import SECRET_KEY
from apps.operations.backup.restoring import restore_backup


class Command(BaseCommand):
    help = "Restores a backup into an empty installation, on either database. Stop the server first."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *, file: Path, **options: Any) -> None:
        try:
            manifest = restore_backup(file)
        except OSError as error:
            raise CommandError(f"Could not restore {file}: {error}.") from None
        rows, files = sum(manifest["rows"].values()), len(manifest["files"])
        self.stdout.write(f"Restored {rows} rows and {files} files, as they were at {manifest['made_at']}.")
        if missing := manifest["missing_files"]:
            self.stderr.write(f"{len(missing)} files were already missing then, such as {missing[0]}.")
        restored_key = settings.HOLDFAST_DATA / SECRET_KEY
        if os.environ.get("HOLDFAST_SECRET_KEY", "") not in {"", restored_key.read_text()}:
            self.stderr.write(
                f"HOLDFAST_SECRET_KEY differs from the backup's key, which is now in {restored_key}. "
                "Use that one, or everyone is signed out and open invitations stop working."
            )
