from django.db import models
from django.urls import reverse
from django.utils import timezone

from apps.projects.models import Project, StoredFile, User


class Plan(models.Model):
    """One page of a drawing. Several sheets may have their anchors on it."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="plans")
    name = models.CharField(max_length=200)
    original = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    page = models.PositiveIntegerField(default=1)
    pages = models.PositiveIntegerField(default=1)
    # The page as a picture that every browser shows. Pins are in its pixels, from the top left corner.
    image = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    thumbnail = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    width_px = models.PositiveIntegerField()
    height_px = models.PositiveIntegerField()
    added_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    added_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("sheets:plan", args=[self.project.code, self.pk])

    @property
    def image_url(self) -> str:
        """What it answers never changes, so a phone may keep it."""
        return reverse("api:plan-image", args=[self.pk])
