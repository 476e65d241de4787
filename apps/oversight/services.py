import uuid
from collections.abc import Collection
from datetime import datetime

from django.db import transaction
from django.utils import timezone

from apps.engine.messages import Refused, say
from apps.installation.services import store_records
from apps.projects.access import require_role
from apps.projects.models import Project, Role, User

READERS = (Role.SUPERVISOR, Role.INSTALLER, Role.TESTER)


@transaction.atomic
def record_reading(
    *, project: Project, by: User, anchors: Collection[int], base_temp_c: float, at: datetime | None, note: str = ""
) -> None:
    """One temperature for many anchors: it is stored for all of them, or for none."""
    require_role(by, project, *READERS)
    now = timezone.now()
    at = at or now
    if at > now:
        raise Refused(say("That time has not come yet."), field="at")
    # The judge passes over a reading from before the injection, and a cold one must not be lost to a slip in its date.
    injected = project.anchors.filter(pk__in=anchors, injected_at__lte=at).values_list("pk", flat=True)
    if len(injected) < len(set(anchors)):
        raise Refused(say("Some of these anchors were not injected yet at that time."), field="at")
    data = {"base_temp_c": base_temp_c} | ({"note": note} if note else {})
    records = [
        {"id": str(uuid.uuid4()), "anchor": anchor, "step": "temperature", "at": at.isoformat(), "data": data}
        for anchor in injected
    ]
    for outcome in store_records(author=by, sent_at=timezone.now(), records=records):
        if outcome.reason:
            raise Refused(outcome.reason)
