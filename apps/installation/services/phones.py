from collections.abc import Collection
from datetime import datetime, timedelta
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from apps.installation.models import Phone
from apps.projects.models import Project, User

# An idle phone asks twice a minute. Noting each time would only make other writers wait.
NOTED_EVERY = timedelta(minutes=2)


def note_sync(
    *,
    user: User,
    device: UUID,
    project_codes: Collection[str],
    unsent: int,
    refused: int,
    oldest_unsent_at: datetime | None = None,
) -> None:
    """Remember that a phone has been in touch, and what it still holds."""
    now = timezone.now()
    counts = {"unsent": unsent, "refused": refused}
    if Phone.objects.filter(user=user, device=device, synced_at__gt=now - NOTED_EVERY, **counts).exists():
        return
    with transaction.atomic():
        facts = {**counts, "synced_at": now, "oldest_unsent_at": oldest_unsent_at}
        phone, _ = Phone.objects.update_or_create(user=user, device=device, defaults=facts)
        phone.projects.set(Project.objects.filter(code__in=project_codes))
