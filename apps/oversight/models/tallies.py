"""An index of a project's anchors, with its totals. Both are worked out from the anchors, and can be rebuilt."""

from django.db import models

from apps.projects.models import Project
from apps.sheets.models import Anchor


class Topic(models.TextChoices):
    STATE = "state"
    # Only in tallies: the sheet's id and a state, as in "12/cured".
    SHEET = "sheet"
    # Only in tags, for the search.
    LABEL = "label"
    # The days of injection and of acceptance, in the project's time zone.
    DAY = "day"
    ACCEPTED_ON = "accepted_on"
    BATCH = "batch"
    CREW = "crew"
    FINDING = "finding"
    # The same two, for anchors that a finding holds or held.
    FAULTY_BATCH = "faulty_batch"
    FAULTY_CREW = "faulty_crew"
    # What a cured anchor waits for: "acceptance", or more "work".
    WAITS = "waits"


class Tag(models.Model):
    """One way to find an anchor."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="+", db_index=False)
    topic = models.CharField(max_length=12)
    key = models.CharField(max_length=180)
    anchor = models.ForeignKey(Anchor, models.PROTECT, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "topic", "key", "anchor"], name="one_of_each_tag")]

    def __str__(self) -> str:
        return f"{self.topic}: {self.key}"


class Tally(models.Model):
    """The number of anchors with one tag, so that no page has to count them."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="+", db_index=False)
    topic = models.CharField(max_length=12)
    key = models.CharField(max_length=180)
    anchors = models.IntegerField()
    # The project's change count when it last moved.
    change = models.PositiveBigIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "topic", "key"], name="one_tally_per_key")]
        indexes = [models.Index(fields=["project", "topic", "change"], name="tally_by_change")]

    def __str__(self) -> str:
        return f"{self.topic}: {self.key}"
