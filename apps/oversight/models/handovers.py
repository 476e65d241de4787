from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.projects.models import Project, User


class Handover(models.Model):
    """A request for a dossier, and then the dossier."""

    class Stage(models.TextChoices):
        WAITING = "waiting", _("Waiting its turn")
        READING = "reading", _("Reading the records")
        FILES = "files", _("Copying photos and documents")
        WORKBOOK = "workbook", _("Writing the workbook")
        TYPESETTING = "typesetting", _("Typesetting the PDF")
        READY = "ready", pgettext_lazy("dossier", "Ready")
        FAILED = "failed", pgettext_lazy("dossier", "Could not be made")
        REMOVED = "removed", pgettext_lazy("dossier", "Removed")

    ENDED = (Stage.READY, Stage.FAILED, Stage.REMOVED)

    project = models.ForeignKey(Project, models.PROTECT, related_name="handovers", db_index=False)
    number = models.PositiveIntegerField()
    # The numbers of the chosen sheets. Empty for the whole project.
    sheets = models.JSONField(default=list)
    language = models.CharField(max_length=5, choices=settings.LANGUAGES)
    requested_by = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    requested_at = models.DateTimeField(default=timezone.now)
    stage = models.CharField(max_length=12, choices=Stage, default=Stage.WAITING)
    percent = models.PositiveSmallIntegerField(default=0)
    # Counted when a build starts. Only the latest build may write to the row.
    attempts = models.PositiveSmallIntegerField(default=0)

    as_of = models.DateTimeField(null=True)
    size = models.PositiveBigIntegerField(default=0)
    sha256 = models.CharField(max_length=64, blank=True)
    chain_length = models.PositiveBigIntegerField(default=0)
    chain_head = models.CharField(max_length=64, blank=True)
    # Pairs of a code and a count.
    open_items = models.JSONField(default=list)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_handover_per_number")]

    def __str__(self) -> str:
        return f"H-{self.number:02d}"

    def get_absolute_url(self) -> str:
        return f"{reverse('oversight:handover', args=[self.project.code])}#dossier-{self.number}"

    @property
    def under_way(self) -> bool:
        return self.stage not in self.ENDED

    def path(self, attempt: int | None = None) -> str:
        """Its name in the file storage."""
        return f"{self.project_id}/handovers/{self.number}-{attempt or self.attempts}.zip"
