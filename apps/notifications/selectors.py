from typing import Any

from django.conf import settings
from django.db.models import Count, Max, Min, Q, QuerySet
from django.utils import timezone

from apps.notifications.kinds import PERSONAL_CHANNELS, Channel, Kind, offered
from apps.notifications.models import Delivery, Mute, Notification, Webhook
from apps.projects.access import require_administrator, visible_projects
from apps.projects.models import User


def inbox(user: User) -> QuerySet[Notification]:
    """Someone who leaves a project no longer sees its messages."""
    mine = Notification.objects.filter(user=user, project__in=visible_projects(user))
    return mine.select_related("project").order_by("-id")


def unread_summary(user: User) -> dict[str, int]:
    return inbox(user).filter(read_at=None).aggregate(unread=Count("id"), newest=Max("id", default=0))


def muted(user: User) -> set[tuple[str, str]]:
    return set(Mute.objects.filter(user=user).values_list("kind", "channel"))


def wants(user: User, kind: str, channel: str = Channel.EMAIL) -> bool:
    return offered(kind, channel) and (kind, channel) not in muted(user)


def choices_of(user: User) -> list[dict[str, Any]]:
    """A row for each kind. A channel is None where it does not carry that kind."""
    off = muted(user)
    return [
        {"kind": kind.value, "label": str(kind.label)}
        | {way.value: (kind, way) not in off if offered(kind, way) else None for way in PERSONAL_CHANNELS}
        for kind in Kind
    ]


def email_available(user: User) -> bool:
    return bool(settings.EMAIL_HOST and user.email)


def last_email_error(user: User) -> str:
    tried = Delivery.objects.filter(notification__user=user, channel=Channel.EMAIL, attempts__gt=0)
    return tried.order_by("-id").values_list("error", flat=True).first() or ""


def waiting_deliveries() -> QuerySet[Delivery]:
    return Delivery.objects.filter(due_at__isnull=False)


def due_deliveries() -> QuerySet[Delivery]:
    """The first row of each lane, unless it is being sent or waits for a retry."""
    firsts = waiting_deliveries().values("lane").annotate(first=Min("id")).values("first")
    return Delivery.objects.filter(pk__in=firsts, due_at__lte=timezone.now())


def webhooks_for(user: User) -> QuerySet[Webhook]:
    require_administrator(user)
    return (
        Webhook.objects.select_related("project")
        .annotate(
            waiting=Count("deliveries", filter=Q(deliveries__due_at__isnull=False)),
            last_sent_at=Max("deliveries__sent_at"),
        )
        .order_by("id")
    )
