from django.db import models
from django.utils import timezone

from apps.projects.models import Project, User


class Design(models.Model):
    """A named connection. Each time it is saved it gains a calculation, and earlier ones stay as they were."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="designs")
    name = models.CharField(max_length=200)
    current = models.ForeignKey("Calculation", models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return self.name


class Calculation(models.Model):
    design = models.ForeignKey(Design, models.PROTECT, related_name="calculations")
    number = models.PositiveIntegerField()
    case = models.JSONField()
    # The product as it stood, so that editing it later changes no calculation.
    product = models.JSONField(null=True)
    result = models.JSONField()
    ok = models.BooleanField()
    utilisation = models.FloatField(null=True)
    note = models.TextField(blank=True)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    checked_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    checked_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["design", "number"], name="one_calculation_per_number")]

    def __str__(self) -> str:
        return f"{self.design}, {self.number}"
