"""Asking for dossiers, and making them."""

import logging
import tempfile
import time
from collections.abc import Collection
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import IO, Any

from django.core.exceptions import PermissionDenied
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import DatabaseError, connection, connections, transaction
from django.db.models import Max, QuerySet
from django.utils.translation import gettext as _

from apps.common.hashing import file_digest
from apps.engine.messages import Message, Refused, say
from apps.notifications.services import notify
from apps.oversight.handover.building import Built, Progress, build_dossier
from apps.oversight.handover.scope import chosen_sheets
from apps.oversight.models import Handover
from apps.projects import chain
from apps.projects.access import keeps_registers
from apps.projects.models import Project, User

log = logging.getLogger(__name__)

Stage = Handover.Stage
MOST_WAITING = 3
# A dossier that kills its process must not do so for ever.
MOST_ATTEMPTS = 3
PROGRESS_EVERY_S = 1


class Overtaken(Exception):
    """The request was cancelled, or another process has taken it over."""


def require_handing_over(user: User, project: Project) -> None:
    if not keeps_registers(user, project):
        raise PermissionDenied(_("Only an engineer, a supervisor or an administrator may make or remove a dossier."))


@transaction.atomic
def request_handover(*, project: Project, by: User, sheets: Collection[int] = (), language: str) -> Handover:
    """No sheets means the whole project. Asking again for one that is still waiting gives the same one."""
    require_handing_over(by, project)
    chain.lock(project)
    numbers = chosen_sheets(project, sheets) or []
    pending = list(project.handovers.exclude(stage__in=Handover.ENDED))
    for known in pending:
        if (known.stage, known.sheets, known.language, known.requested_by) == (Stage.WAITING, numbers, language, by):
            return known
    if len(pending) >= MOST_WAITING:
        raise Refused(say("Dossiers under way: {count}. Wait for one to finish, or cancel one.", count=len(pending)))
    number = (project.handovers.aggregate(last=Max("number"))["last"] or 0) + 1
    return Handover.objects.create(project=project, number=number, sheets=numbers, language=language, requested_by=by)


@transaction.atomic
def remove_handover(*, handover: Handover, by: User) -> None:
    """Cancel it, or delete its file. Its hashes stay, so that a copy which was handed over can still be checked."""
    project = handover.project
    require_handing_over(by, project)
    chain.lock(project)
    handover.refresh_from_db()
    if handover.stage == Stage.READY:
        summary = say("The file of dossier {name} was removed", name=str(handover))
        chain.audit("handover-removed", summary, project=project, actor=by, subject=handover, sha256=handover.sha256)
    handover.stage = Stage.REMOVED
    handover.save(update_fields=["stage"])
    transaction.on_commit(lambda: _delete_files(handover, handover.attempts))


def write_dossier(
    file: IO[bytes], *, project: Project, sheets: Collection[int], language: str, progress: Progress
) -> tuple[Built, str]:
    """For the command line, whose user has the database anyway. Gives the file's SHA-256 too."""
    built = build_dossier(
        file, project=project, sheets=sheets, language=language, made_by="Holdfast", progress=progress
    )
    sha256 = file_digest(file)
    _audit(built, sha256, project=project, actor=None, subject=project)
    return built, sha256


def build_waiting() -> None:
    """The job. Its lease lets one run at a time, so a dossier that it finds half made was left by a dead process."""
    while handover := Handover.objects.exclude(stage__in=Handover.ENDED).order_by("pk").first():
        if not _mine(handover).update(attempts=handover.attempts + 1, stage=Stage.READING, percent=0):
            continue
        handover.attempts += 1
        try:
            _delete_files(handover, handover.attempts - 1)
            if handover.attempts > MOST_ATTEMPTS:
                raise RuntimeError(f"The process ended during each of {MOST_ATTEMPTS} attempts")
            _build(handover)
        except Overtaken:
            default_storage.delete(handover.path())
        except Exception:
            log.exception("Dossier %s of %s could not be made", handover, handover.project.code)
            _fail(handover)


def _mine(handover: Handover) -> QuerySet[Handover]:
    return Handover.objects.filter(pk=handover.pk, attempts=handover.attempts).exclude(stage__in=Handover.ENDED)


def _build(handover: Handover) -> None:
    with tempfile.TemporaryFile() as file:
        built = build_dossier(
            file,
            project=handover.project,
            sheets=handover.sheets,
            language=handover.language,
            made_by=str(handover.requested_by),
            progress=_reporter(handover),
        )
        sha256, size = file_digest(file), file.seek(0, 2)
        file.seek(0)
        default_storage.delete(handover.path())
        default_storage.save(handover.path(), File(file))
    _finish(handover, built, sha256, size)


def _reporter(handover: Handover) -> Progress:
    in_a_transaction, last = connection.in_atomic_block, 0.0

    def write(**progress: Any) -> None:
        # Progress that cannot be noted is no reason to stop.
        with suppress(DatabaseError):
            if not _mine(handover).update(**progress):
                raise Overtaken

    def report(stage: str, percent: float) -> None:
        nonlocal last
        if stage == handover.stage and time.monotonic() - last < PROGRESS_EVERY_S:
            return
        handover.stage, last = stage, time.monotonic()
        if in_a_transaction:
            write(stage=stage, percent=int(percent))
            return
        # This thread's connection may be inside the snapshot, which cannot write.
        with ThreadPoolExecutor(1) as other:
            written = other.submit(write, stage=stage, percent=int(percent))
            other.submit(connections.close_all)
        written.result()

    return report


@transaction.atomic
def _finish(handover: Handover, built: Built, sha256: str, size: int) -> None:
    chain.lock(handover.project)
    facts = {"as_of": built.as_of, "size": size, "sha256": sha256, "open_items": built.open_items}
    facts |= {"chain_length": built.chain.length, "chain_head": built.chain.head}
    if not _mine(handover).update(stage=Stage.READY, percent=100, **facts):
        raise Overtaken
    _audit(built, sha256, project=handover.project, actor=handover.requested_by, subject=handover)
    body = say("It is not complete: its first page lists what is open.") if built.open_items else say("It is complete.")
    _tell(handover, say("Dossier {name} is ready", name=str(handover)), body)


@transaction.atomic
def _fail(handover: Handover) -> None:
    if _mine(handover).update(stage=Stage.FAILED):
        body = say("Ask for it again. If it fails again, the administrator will find the cause in the server's log.")
        _tell(handover, say("Dossier {name} could not be made", name=str(handover)), body)
    transaction.on_commit(lambda: default_storage.delete(handover.path()), robust=True)


def _tell(handover: Handover, title: Message, body: Message) -> None:
    project, person = handover.project, handover.requested_by
    recipients = [person] if keeps_registers(person, project) else []
    path = handover.get_absolute_url()
    notify(recipients=recipients, project=project, kind="handover-ready", title=title, body=body, path=path)


def _audit(built: Built, sha256: str, **entry: Any) -> None:
    chain.audit(
        "handover-made",
        say("A dossier was made of the chain up to link {length}", length=built.chain.length),
        sha256=sha256,
        chain=built.chain.model_dump(),
        sheets=built.sheets,
        open_items=dict(built.open_items),
        **entry,
    )


def _delete_files(handover: Handover, last_attempt: int) -> None:
    for attempt in range(1, last_attempt + 1):
        default_storage.delete(handover.path(attempt))
