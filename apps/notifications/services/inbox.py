"""What a person does with their own inbox and choices."""

from collections.abc import Collection, Mapping

from django.db import transaction
from django.utils import timezone

from apps.engine.messages import Refused, say
from apps.notifications.kinds import PERSONAL_CHANNELS, WITHDRAWS, Kind
from apps.notifications.models import Mute
from apps.notifications.selectors import inbox, muted
from apps.projects.models import User


def mark_read(*, user: User, ids: Collection[int] | None = None, through: int | None = None) -> None:
    """Mark these messages, or all. `through` spares what arrived after the newest one that the person saw."""
    unread = inbox(user).filter(read_at=None)
    if ids is not None:
        unread = unread.filter(pk__in=ids)
    if through is not None:
        unread = unread.filter(pk__lte=through)
    unread.update(read_at=timezone.now())


@transaction.atomic
def set_choices(*, user: User, wanted: Mapping[tuple[str, str], bool]) -> None:
    """`wanted` is keyed by kind and channel. What it leaves out stays as it is."""
    off = (muted(user) | set(wanted)) - {choice for choice, on in wanted.items() if on}
    for withdrawal, news in WITHDRAWS.items():
        if any((withdrawal, channel) in off and (news, channel) not in off for channel in PERSONAL_CHANNELS):
            raise Refused(
                say(
                    "“{withdrawal}” takes back “{news}”. Keep it on, or turn both off.",
                    withdrawal=str(Kind(withdrawal).label),
                    news=str(Kind(news).label),
                )
            )
    Mute.objects.filter(user=user).delete()
    mutes = [Mute(user=user, kind=kind, channel=channel) for kind, channel in off]
    Mute.objects.bulk_create(mutes, ignore_conflicts=True)
