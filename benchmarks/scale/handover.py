"""Building the whole project's dossier, and verifying it."""

from io import StringIO
from pathlib import Path

from django.conf import settings
from django.core.management import call_command

from benchmarks.scale.growth import grows_in_step
from benchmarks.scale.site import CODE


def dossier() -> Path:
    return Path(settings.MEDIA_ROOT).with_name("dossier.zip")


def build() -> int:
    call_command("handover", CODE, dossier(), stdout=StringIO())
    return dossier().stat().st_size


def verify() -> int:
    call_command("verify", dossier(), stdout=StringIO())
    return dossier().stat().st_size


def main(usual: str, large: str) -> bool:
    built = grows_in_step("holdfast handover", build, usual, large)
    return not (grows_in_step("holdfast verify", verify, usual, large) and built)
