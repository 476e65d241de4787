import re
from argparse import ArgumentTypeError
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from apps.oversight.handover.checking import Report, Unreadable, verify
from apps.oversight.handover.checking.report import printable


def digest(typed: str) -> str:
    """As it is copied from a page, in groups."""
    if not re.fullmatch("[0-9a-f]{64}", plain := "".join(typed.lower().split())):
        raise ArgumentTypeError("give all 64 characters, each 0 to 9 or a to f")
    return plain


class Command(BaseCommand):
    help = "Check a handover dossier, without a database. Exits 0 if it is intact, 1 if not, 2 if it cannot be read."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="the dossier's ZIP file")
        parser.add_argument("--head", type=digest, help="the chain's head from a signed page, or an earlier head")
        parser.add_argument("--sha256", type=digest, help="the ZIP file's SHA-256, from the project's Handover page")
        parser.add_argument("--earlier", type=Path, metavar="FILE", help="an earlier dossier of the same project")

    def handle(self, *args: Any, **options: Any) -> None:
        given, earlier = {name: options[name] or "" for name in ("head", "sha256")}, options["earlier"]
        try:
            with options["file"].open("rb") as file, earlier.open("rb") if earlier else nullcontext() as other:
                report = verify(file, earlier=other, **given)
        except OSError as error:
            raise CommandError(f"{error.filename or options['file']}: {error.strerror}.", returncode=2) from None
        except Unreadable as error:
            raise CommandError(printable(str(error)), returncode=2) from None
        for line in _lines(report, independent=bool(earlier or any(given.values()))):
            self.stdout.write(printable(line) + "\n")
        if not report.intact:
            raise SystemExit(1)


def _lines(report: Report, *, independent: bool) -> list[str]:
    manifest = report.manifest
    scope = "the whole project" if manifest.sheets is None else f"only sheets {', '.join(map(str, manifest.sheets))}"
    lines = [
        f"Project: {manifest.project.get('code')}, as of {manifest.as_of}, {scope}",
        f"Chain: {manifest.chain.length} links, head {manifest.chain.head}",
    ]
    if not report.intact:
        return [*lines, "", *report.problems, "", f"NOT INTACT. Problems: {len(report.problems)}"]
    lines += [*report.notes, *(f"Open item: {item.text}: {item.count}" for item in manifest.open_items)]
    if not independent:
        lines.append("Whoever rewrites a whole dossier can make it agree with itself. Give --head or --sha256 too.")
    return [*lines, "", f"Intact: {len(manifest.files)} files and the chain agree with the manifest."]
