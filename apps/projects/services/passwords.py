"""Passwords, and the one-time links by which people are invited or reset theirs."""

import logging
import secrets
from datetime import datetime, timedelta
from typing import NamedTuple

from axes.utils import reset as forget_failures
from django.conf import settings
from django.contrib.auth import authenticate
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone, translation

from apps.common.language import tell
from apps.common.mail import send_mail
from apps.engine.messages import Message, Refused, say, verbatim
from apps.projects.access import require_administrator
from apps.projects.models import PasswordLink, User
from apps.projects.services.users import audit_account, update_details
from apps.projects.tokens import digest_of

log = logging.getLogger(__name__)

INVITATION_LASTS = timedelta(days=7)
RESET_LASTS = timedelta(hours=2)
BETWEEN_RESETS = timedelta(minutes=5)


class Invitation(NamedTuple):
    url: str
    expires_at: datetime
    mailed: bool


def set_password(user: User, password: str, field: str = "password") -> None:
    """This also ends the person's sessions."""
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise Refused(verbatim(" ".join(error.messages)), field=field) from None
    user.set_password(password)
    user.save(update_fields=["password"])
    PasswordLink.objects.filter(user=user).delete()


def confirm_password(request: HttpRequest, user: User, password: str) -> None:
    """Asked before a change that could take the account over. Wrong guesses count as failed sign-ins."""
    if authenticate(request, username=user.username, password=password) is None:
        raise Refused(say("This is not your current password."), field="current_password")


def update_own_details(request: HttpRequest, user: User, *, current_password: str = "", **details: str) -> None:
    """Reset links go to the e-mail address, so changing it is as good as changing the password."""
    if details.get("email", user.email) != user.email:
        if not current_password:
            raise Refused(say("Give your password to change the e-mail address."), field="current_password")
        confirm_password(request, user, current_password)
    update_details(user=user, by=user, **details)


def invite(*, user: User, by: User) -> Invitation:
    """A new link, sent by e-mail where that can be done. Call it outside a transaction: a mail server may be slow."""
    require_administrator(by)
    url, expires_at = issue_link(user=user, by=by)
    body = say(
        "{inviter} has sent you a link to Holdfast. Your user name is {username}. Choose your password here:"
        "\n\n{url}\n\nThe link works once, for {days} days.",
        inviter=str(by),
        username=user.username,
        url=url,
        days=INVITATION_LASTS.days,
    )
    return Invitation(url, expires_at, _mail(user, say("Your invitation to Holdfast"), body))


@transaction.atomic
def issue_link(*, user: User, by: User | None) -> tuple[str, datetime]:
    """With nobody as `by`, it is the server's operator who asks."""
    if not user.is_active:
        raise Refused(say("{name} is deactivated. Reactivate them first.", name=str(user)))
    audit_account("password-link", say("A password link was made for {name}.", name=str(user)), user=user, actor=by)
    return _new_link(user, INVITATION_LASTS)


def request_reset(*, name_or_email: str) -> None:
    """Gives no sign of whether the person exists."""
    if not settings.EMAIL_HOST:
        return
    named = Q(username__in=[name_or_email, name_or_email.lower()]) | Q(email__iexact=name_or_email)
    people = User.objects.filter(named, is_active=True).exclude(email="")
    for user in people.exclude(password_link__created_at__gt=timezone.now() - BETWEEN_RESETS):
        body = say(
            "Someone asked to reset the password of {username} in Holdfast. Choose a new one here:\n\n{url}\n\n"
            "The link works once, for {hours} hours. If it was not you who asked, you need do nothing.",
            username=user.username,
            url=_new_link(user, RESET_LASTS)[0],
            hours=RESET_LASTS // timedelta(hours=1),
        )
        _mail(user, say("Reset your Holdfast password"), body)


def link_holder(key: str) -> User | None:
    return User.objects.filter(
        password_link__digest=digest_of(key), password_link__expires_at__gt=timezone.now(), is_active=True
    ).first()


@transaction.atomic
def use_link(*, key: str, password: str) -> User:
    user = link_holder(key)
    # Of two requests that bring one link at once, only one deletes it.
    if user is None or not PasswordLink.objects.filter(digest=digest_of(key)).delete()[0]:
        raise Refused(say("This link has been used or has expired."))
    set_password(user, password)
    forget_failures(username=user.username)
    return user


def _new_link(user: User, lasts: timedelta) -> tuple[str, datetime]:
    key, now = secrets.token_urlsafe(24), timezone.now()
    facts = {"digest": digest_of(key), "created_at": now, "expires_at": now + lasts}
    PasswordLink.objects.update_or_create(user=user, defaults=facts)
    return settings.HOLDFAST_URL + reverse("projects:choose-password", args=[key]), now + lasts


def _mail(user: User, subject: Message, body: Message) -> bool:
    """Sent at once and not through the outbox, which would keep the link in the database."""
    if not (settings.EMAIL_HOST and user.email):
        return False
    try:
        with translation.override(user.language or translation.get_language()):
            send_mail(to=user.email, subject=tell(subject), text=tell(body))
    except OSError as error:
        log.warning("The password link for %s could not be sent: %s", user.username, error)
        return False
    return True
