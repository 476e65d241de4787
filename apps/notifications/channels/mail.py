import smtplib
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMultiAlternatives
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone

from apps.common.language import tell
from apps.notifications.channels import Undelivered, one_line
from apps.notifications.models import Delivery, Notification


def send(delivery: Delivery) -> None:
    assert delivery.notification
    if not (settings.EMAIL_HOST and delivery.notification.user.email):
        raise Undelivered("There is no mail server or no address.", final=True)
    # The same on every attempt, so that a mailbox can drop a repeat.
    message_id = f"<{delivery.uuid}@{urlsplit(settings.HOLDFAST_URL).hostname}>"
    try:
        _compose(delivery.notification, message_id).send()
    except smtplib.SMTPRecipientsRefused as refusal:
        [(code, reply)] = refusal.recipients.values()
        # 530 and the class 5.7 refuse this server, not the mailbox: they pass when its settings are mended.
        final = code >= 500 and code != 530 and not reply.startswith(b"5.7.")
        raise Undelivered(f"SMTP {code} {reply.decode(errors='replace')}", final=final) from refusal
    except smtplib.SMTPDataError as refusal:
        raise Undelivered(f"SMTP {refusal.smtp_code} {refusal.smtp_error!r}", final=refusal.smtp_code >= 500) from None


def _compose(notification: Notification, message_id: str) -> EmailMultiAlternatives:
    project = notification.project
    context = {
        "project": project,
        "title": tell(notification.title),
        "body": tell(notification.body),
        "tone": notification.looks[1],
        "at": notification.created_at,
        "url": settings.HOLDFAST_URL + notification.path,
        "choices_url": settings.HOLDFAST_URL + reverse("notifications:choices"),
    }
    with timezone.override(project.zone):
        message = EmailMultiAlternatives(
            subject=one_line(f"[{project.code}] {context['title']}", 200),
            body=render_to_string("notifications/email.txt", context),
            to=[notification.user.email],
            headers={"Message-ID": message_id, "Auto-Submitted": "auto-generated"},
        )
        message.attach_alternative(render_to_string("notifications/email.html", context), "text/html")
    return message
