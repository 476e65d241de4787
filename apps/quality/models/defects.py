from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.projects.models import Project
from apps.sheets.models import Anchor


class Defect(models.Model):
    """The time from an anchor's first holding finding until nothing of it is left to do."""

    class Stage(models.TextChoices):
        DECISION = "decision", _("Waiting for the engineer")
        REPAIR = "repair", _("To be repaired")
        TEST = "test", _("To be tested")
        FILL = "fill", _("Hole to be filled")
        CLOSED = "closed", pgettext_lazy("defect", "Closed")

    project = models.ForeignKey(Project, models.PROTECT, related_name="defects", db_index=False)
    number = models.PositiveIntegerField()
    anchor = models.ForeignKey(Anchor, models.PROTECT, related_name="defects")
    stage = models.CharField(max_length=10, choices=Stage)
    # Every finding that has held the anchor in that time, by key, so that one which was corrected away can be read.
    findings = models.JSONField(default=dict)
    # The keys that no decision covers yet, and the codes by which like defects are found.
    undecided = models.JSONField(default=list)
    cause = models.CharField(max_length=600)
    opened_at = models.DateTimeField(default=timezone.now)
    closed_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["project", "number"], name="one_defect_per_number"),
            models.UniqueConstraint(fields=["anchor"], condition=models.Q(closed_at=None), name="one_open_defect"),
        ]
        indexes = [models.Index(fields=["project", "stage"])]

    def __str__(self) -> str:
        return f"D-{self.number:03d}"

    def get_absolute_url(self) -> str:
        return reverse("quality:defect", args=[self.project.code, self.number])
