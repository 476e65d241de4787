from functools import cached_property

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from apps.designs.models import Calculation
from apps.engine.site.spec import Spec
from apps.projects.models import Project, User
from apps.sheets.models.plans import Plan


class Sheet(models.Model):
    """An instruction to install a set of like anchors."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="sheets")
    number = models.PositiveIntegerField()
    # Printed beside the QR code, for typing on a phone. It is unique across projects.
    code = models.CharField(max_length=8, unique=True)
    title = models.CharField(max_length=200)
    location = models.CharField(max_length=200, blank=True)
    # Empty only inside the transaction that issues the sheet.
    current: "models.ForeignKey[Revision, Revision]" = models.ForeignKey(  # type: ignore[misc]
        "Revision", models.PROTECT, null=True, related_name="+"
    )
    plan = models.ForeignKey(Plan, models.PROTECT, null=True, related_name="sheets")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_sheet_per_number")]

    def __str__(self) -> str:
        return f"{self.name} · {self.title}"

    def get_absolute_url(self) -> str:
        return reverse("sheets:sheet", args=[self.project.code, self.number])

    @property
    def name(self) -> str:
        return f"S-{self.number:02d}"


class Revision(models.Model):
    """A sheet as it was issued. It is never changed; the inputs and the product are those of its calculation."""

    sheet = models.ForeignKey(Sheet, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    calculation = models.ForeignKey(Calculation, models.PROTECT, related_name="revisions")
    options = models.JSONField(default=dict)
    # The calculation repeated at the sheet's own depth.
    result = models.JSONField()
    spec_data = models.JSONField()
    note = models.TextField(blank=True)
    # How it differs from the revision before: a `changes.Changes` as JSON. Empty for the first.
    changes = models.JSONField(default=dict)
    issued_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    issued_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["sheet", "number"], name="one_revision_per_number")]

    def __str__(self) -> str:
        return f"{self.sheet.name}, {self.number}"

    @cached_property
    def spec(self) -> Spec:
        return Spec.model_validate(self.spec_data)

    @property
    def typed_code(self) -> str:
        return f"{self.sheet.code}-{self.number}"

    @property
    def field_url(self) -> str:
        """What the QR code holds."""
        return f"{settings.HOLDFAST_URL}/field/?sheet={self.sheet.code}&rev={self.number}"

    @property
    def superseded(self) -> bool:
        return self.pk != self.sheet.current_id
