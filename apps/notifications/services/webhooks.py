"""An administrator's webhooks."""

from collections.abc import Sequence
from urllib.parse import urlsplit

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from apps.engine.messages import Message, say
from apps.notifications.channels.addresses import resolve
from apps.notifications.kinds import Channel
from apps.notifications.models import Delivery, Webhook, new_secret
from apps.projects.access import require_administrator
from apps.projects.chain import audit
from apps.projects.models import Project, User


def save_webhook(
    *, administrator: User, url: str, project: Project | None, kinds: Sequence[str], webhook: Webhook | None = None
) -> Webhook:
    require_administrator(administrator)
    # The look-up may be slow, so it comes before the transaction.
    host = resolve(url).host
    webhook = webhook or Webhook()
    webhook.url, webhook.project, webhook.kinds = url, project, list(kinds)
    with transaction.atomic():
        webhook.save()
        _audit("webhook-saved", say("Events are sent to {host}", host=host), webhook, administrator)
    return webhook


@transaction.atomic
def remove_webhook(*, administrator: User, webhook: Webhook) -> None:
    require_administrator(administrator)
    summary = say("Events are no longer sent to {host}", host=urlsplit(webhook.url).hostname)
    _audit("webhook-removed", summary, webhook, administrator)
    webhook.delete()


def _audit(action: str, summary: Message, webhook: Webhook, administrator: User) -> None:
    """It names the host alone, since the rest of the address may be a secret."""
    for project in [webhook.project] if webhook.project else Project.objects.all():
        audit(action, summary, project=project, actor=administrator, subject=webhook)


def renew_secret(*, administrator: User, webhook: Webhook) -> None:
    require_administrator(administrator)
    webhook.secret = new_secret()
    webhook.save(update_fields=["secret"])


def ping_webhook(*, administrator: User, webhook: Webhook) -> None:
    require_administrator(administrator)
    event: dict[str, object] = {
        "kind": "ping",
        "at": timezone.now().isoformat(),
        "project": webhook.project and webhook.project.code,
        "title": "A test from Holdfast",
        "body": "",
        "url": f"{settings.HOLDFAST_URL}/",
        "anchors": [],
    }
    Delivery.objects.create(channel=Channel.WEBHOOK, lane=f"webhook:{webhook.pk}", webhook=webhook, event=event)
