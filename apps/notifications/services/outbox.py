"""Sending the outbox's rows. Any number of threads and processes may do so at once."""

import logging
import threading
from datetime import timedelta

from django.conf import settings
from django.utils import timezone, translation

from apps.notifications.channels import Undelivered, mail, one_line, push, webhook
from apps.notifications.kinds import Channel
from apps.notifications.models import Delivery
from apps.notifications.selectors import due_deliveries
from apps.projects.access import visible_projects

log = logging.getLogger(__name__)

SENDERS = {Channel.EMAIL: mail.send, Channel.PUSH: push.send, Channel.WEBHOOK: webhook.send}
LEASE = timedelta(minutes=2)
FIRST_WAIT_S, LONGEST_WAIT_S, LONGEST_ASKED_WAIT_S = 5, 300, 3600
# Age alone is not enough to give up: after a long stop, the mail server may be the last to start.
GIVE_UP_AGE, GIVE_UP_ATTEMPTS = timedelta(days=3), 8
KEEP = timedelta(days=30)


def deliver(channel: str, stop: threading.Event | None = None) -> None:
    """Send what is due by this channel, until nothing is."""
    while not (stop and stop.is_set()) and (delivery := _lease(channel)):
        _attempt(delivery)


def _lease(channel: str) -> Delivery | None:
    rows = due_deliveries().filter(channel=channel).order_by("due_at")
    for row in rows.select_related("notification__user", "notification__project", "subscription", "webhook")[:10]:
        # Of the senders that read the same row, only one finds it unchanged.
        unchanged = Delivery.objects.filter(pk=row.pk, attempts=row.attempts, due_at__isnull=False)
        row.attempts += 1
        if unchanged.update(attempts=row.attempts, due_at=timezone.now() + LEASE):
            return row
    return None


def _attempt(delivery: Delivery) -> None:
    try:
        _send(delivery)
    except Undelivered as failure:
        _note_failure(delivery, failure)
    except Exception as error:
        if not isinstance(error, OSError):
            log.exception("A delivery failed unexpectedly")
        _note_failure(delivery, Undelivered(f"{type(error).__name__}: {error}"))
    else:
        # Mark it sent only afterwards: a crash then repeats a message instead of losing it.
        Delivery.objects.filter(pk=delivery.pk).update(due_at=None, sent_at=timezone.now(), error="")
        log.info("Delivered", extra={"lane": delivery.lane, "attempt": delivery.attempts})


def _send(delivery: Delivery) -> None:
    language = settings.LANGUAGE_CODE
    if notification := delivery.notification:
        if not visible_projects(notification.user).filter(pk=notification.project_id).exists():
            raise Undelivered("The recipient has left the project.", final=True)
        language = notification.user.language or language
    with translation.override(language):
        SENDERS[Channel(delivery.channel)](delivery)


def _note_failure(delivery: Delivery, failure: Undelivered) -> None:
    now, cause = timezone.now(), one_line(str(failure), 300)
    back_off_s = min(FIRST_WAIT_S * 2 ** (delivery.attempts - 1), LONGEST_WAIT_S)
    wait = timedelta(seconds=max(back_off_s, min(failure.wait_s, LONGEST_ASKED_WAIT_S)))
    final = failure.final or (delivery.attempts >= GIVE_UP_ATTEMPTS and now - delivery.created_at > GIVE_UP_AGE)
    # If the lease ran out, the row is now another sender's.
    ours = Delivery.objects.filter(pk=delivery.pk, attempts=delivery.attempts, sent_at=None)
    ours.update(due_at=None if final else now + wait, error=cause)
    log.warning(
        "Not delivered to %s, %s: %s",
        delivery.lane,
        "and given up" if final else "will try again",
        cause,
        extra={"lane": delivery.lane, "attempt": delivery.attempts},
    )


def prune_outbox() -> None:
    Delivery.objects.filter(due_at=None, created_at__lt=timezone.now() - KEEP).delete()
