"""Following whatever can change an anchor's tags."""

from collections.abc import Collection, Sequence
from typing import Any

from django.db.models.signals import post_save
from django.dispatch import receiver

from apps.installation.judging import Change
from apps.installation.signals import anchors_judged, project_rebuilt
from apps.oversight.tallying import recount, retag
from apps.projects.models import Project
from apps.quality.signals import waits_changed


@receiver(anchors_judged)
def on_anchors_judged(project: Project, changes: Sequence[Change], **_: Any) -> None:
    retag(project, [change.anchor.pk for change in changes])


@receiver(waits_changed)
def on_waits_changed(project: Project, anchors: Sequence[int], **_: Any) -> None:
    retag(project, anchors)


@receiver(project_rebuilt)
def on_project_rebuilt(project: Project, **_: Any) -> None:
    recount(project)


@receiver(post_save, sender=Project)
def on_project_saved(instance: Project, update_fields: Collection[str] | None, **_: Any) -> None:
    if "time_zone" in (update_fields or ()):
        recount(instance)
