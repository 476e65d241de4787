from collections.abc import Iterable
from typing import Any
from urllib.parse import urlencode

from django.db.models import QuerySet

from apps.oversight.models import Tag, Tally, Topic
from apps.projects.models import Project


def tallies(project: Project, *topics: Topic) -> QuerySet[Tally]:
    return Tally.objects.filter(project=project, topic__in=topics, anchors__gt=0)


def counts(project: Project, topic: Topic, keys: Iterable[str] | None = None) -> dict[str, int]:
    rows = tallies(project, topic)
    return dict((rows if keys is None else rows.filter(key__in=list(keys))).values_list("key", "anchors"))


def tagged(project: Project, topic: Topic, **key: str) -> QuerySet[Tag, Any]:
    """The ids of the anchors, as a subquery."""
    return Tag.objects.filter(project=project, topic=topic, **key).values("anchor")


def list_path(project: Project, **filters: Any) -> str:
    """The anchor list with these filters. A dashboard has hundreds, and `reverse` would take much of its time."""
    return f"/projects/{project.code}/anchors/" + (f"?{urlencode(filters)}" if filters else "")
