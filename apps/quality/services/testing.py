"""Recording a proof test from a desk. It becomes the same record that a phone would send."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from apps.engine.messages import Refused, say
from apps.installation.photos import store_photo
from apps.installation.services import store_records
from apps.projects.access import require_role
from apps.projects.models import Role, User
from apps.sheets.models import Anchor


@transaction.atomic
def record_test(
    *,
    anchor: Anchor,
    tester: User,
    name: UUID,
    data: Mapping[str, Any],
    at: datetime | None,
    photo: bytes | None = None,
) -> None:
    """`name` is the record's id, so a form that is sent twice stores one test."""
    require_role(tester, anchor.project, Role.TESTER, Role.SUPERVISOR)
    now = timezone.now()
    if at and at > now:
        raise Refused(say("The time of the test cannot be in the future."), field="at")
    if photo is not None:
        try:
            data = {**data, "photos": [store_photo(project=anchor.project, content=photo, by=tester).sha256]}
        except Refused as refusal:
            raise Refused(refusal.message, field="photo") from refusal
    at = at or anchor.records.filter(uuid=name).values_list("at", flat=True).first() or now
    record = {"id": str(name), "anchor": anchor.pk, "step": "tested", "at": at.isoformat(), "data": dict(data)}
    (outcome,) = store_records(author=tester, sent_at=timezone.now(), records=[record])
    if outcome.reason:
        raise Refused(outcome.reason)
    anchor.refresh_from_db()
