from django.db import models

from apps.projects.models import Project


class DigestDay(models.Model):
    """The last day, in its own time zone, for which a project's digests were written."""

    project = models.OneToOneField(Project, models.PROTECT, primary_key=True, related_name="+")
    day = models.DateField()

    def __str__(self) -> str:
        return self.day.isoformat()
