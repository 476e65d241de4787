import re
import secrets
from argparse import ArgumentTypeError
from pathlib import Path
from typing import Any
from zipfile import is_zipfile

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser

from apps.common.pdf import PdfError
from apps.engine.messages import Refused
from apps.oversight.handover.services import write_dossier
from apps.projects.management.people import require_installation
from apps.projects.models import Project


def sheet_numbers(typed: str) -> list[int]:
    numbers: list[int] = []
    for part in typed.split(","):
        if not (found := re.fullmatch(r"(?:S-?)?(\d{1,5})(?:-(?:S-?)?(\d{1,5}))?", part.strip().upper())):
            raise ArgumentTypeError(f"{part!r} is not a sheet: write 3, S-03 or 5-8")
        first, last = sorted((int(found[1]), int(found[2] or found[1])))
        numbers += range(first, last + 1)
    return numbers


class Command(BaseCommand):
    help = "Write a project's handover dossier. The server may keep running."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("project", help="the project's code")
        parser.add_argument("file", type=Path, help="the ZIP file to write")
        parser.add_argument("--sheets", type=sheet_numbers, default=[], help="only these sheets, such as 1,3,5-8")
        parser.add_argument("--language", choices=dict(settings.LANGUAGES), default=settings.LANGUAGE_CODE)

    def handle(self, *args: Any, **options: Any) -> None:
        require_installation()
        code, path = options["project"], options["file"]
        project = Project.objects.filter(code=code).first() or Project.objects.filter(code__iexact=code).first()
        if project is None:
            raise CommandError(f"No project has the code {code!r}.")
        if path.exists() and not (path.is_file() and (is_zipfile(path) or not path.stat().st_size)):
            raise CommandError(f"{path} exists and is not a ZIP file. Choose another name.")
        # Under another name until it is whole, so that a dossier which is cut short is never taken for one.
        draft = path.with_name(f".{secrets.token_hex(4)}.part")
        try:
            with draft.open("x+b") as file:
                built, sha256 = write_dossier(
                    file, project=project, sheets=options["sheets"], language=options["language"], progress=self._show
                )
            draft.replace(path)
        except (Refused, PdfError) as error:
            raise CommandError(str(error)) from None
        except OSError as error:
            raise CommandError(f"{path} could not be written: {error.strerror or error}.") from None
        finally:
            draft.unlink(missing_ok=True)
            self._show("", None)
        self.stdout.write(f"Wrote {path}, {path.stat().st_size:,} bytes. PDF volumes: {built.volumes}")
        self.stdout.write(f"SHA-256: {sha256}")
        self.stdout.write(f"Chain: {built.chain.length} links, head {built.chain.head}")
        self.stdout.write("Not complete. Open items:" if built.open_items else "Complete: nothing is open.")
        for item in built.open_items:
            self.stdout.write(f"  {item.text}: {item.number}")

    def _show(self, stage: str, percent: float | None) -> None:
        if self.stderr.isatty():
            line = "" if percent is None else f"{percent:3.0f} % {stage}"
            self.stderr.write(f"\r{line:20}\r", style_func=str, ending="")
