from django.db import models

from apps.projects.models import Project, User


class Phone(models.Model):
    """One person's use of the app on one device, as the device last reported it."""

    device = models.UUIDField()
    user = models.ForeignKey(User, models.CASCADE, related_name="phones", db_index=False)
    # The projects in which the person makes records.
    projects = models.ManyToManyField(Project, related_name="phones")
    synced_at = models.DateTimeField()
    # Records and photos still in its outbox, and those that the server turned down.
    unsent = models.PositiveIntegerField(default=0)
    refused = models.PositiveIntegerField(default=0)
    oldest_unsent_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "device"], name="one_phone_per_person_and_device")]

    def __str__(self) -> str:
        return f"{self.user}, {self.device.hex[:6]}"
