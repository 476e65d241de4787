"""People's accounts, which are never deleted: their records must stay theirs."""

from typing import Any

from django.db import transaction
from django.db.models import F

from apps.engine.messages import Message, Refused, say
from apps.projects.access import require_administrator
from apps.projects.chain import audit
from apps.projects.models import Membership, PasswordLink, Project, User
from apps.projects.services.saving import change, require_valid
from apps.projects.signals import person_cut_off


def audit_account(action: str, summary: Message, *, user: User, actor: User | None, **data: Any) -> None:
    """Whoever controls an account can write in its name, so each of the person's projects is told."""
    # Always in one order, so that two of these cannot each wait for the other's lock.
    for project in Project.objects.filter(pk__in=Membership.objects.filter(user=user).values("project")).order_by("pk"):
        audit(action, summary, project=project, actor=actor, subject=user, **data)


def new_user(*, username: str, name: str, email: str, language: str = "", administrator: bool = False) -> User:
    # Lower case, because a phone's keyboard starts a word with a capital.
    username = User.normalize_username(username).strip().lower()
    user = User(username=username, name=name, email=email, language=language, is_superuser=administrator)
    user.set_unusable_password()
    require_valid(user)
    if User.objects.filter(username__iexact=username).exists():
        raise Refused(say("The user name {name} is taken.", name=username), field="username")
    user.save()
    return user


@transaction.atomic
def create_user(
    *, by: User, username: str, name: str = "", email: str = "", language: str = "", administrator: bool = False
) -> User:
    """The person has no password until they follow an invitation."""
    require_administrator(by)
    return new_user(username=username, name=name, email=email, language=language, administrator=administrator)


@transaction.atomic
def update_details(
    *, user: User, by: User, name: str | None = None, email: str | None = None, language: str | None = None
) -> None:
    if by != user:
        require_administrator(by)
    changes = change(user, name=name, email=email, language=language)
    if "email" in changes:
        PasswordLink.objects.filter(user=user).delete()
    if "name" in changes:
        summary = say("{before} is now named {after}.", before=changes["name"][0] or user.username, after=str(user))
        audit_account("person-renamed", summary, user=user, actor=by)


@transaction.atomic
def update_user(
    *, user: User, by: User, administrator: bool | None = None, active: bool | None = None, **details: str
) -> None:
    # Locked, so that two administrators cannot each remove the other at the same moment.
    administrators = list(User.objects.select_for_update(no_key=True).filter(is_superuser=True, is_active=True))
    require_administrator(by)
    if False in (administrator, active) and administrators == [user]:
        cause = say("{name} is the last administrator. Make someone else an administrator first.", name=str(user))
        raise Refused(cause, field="administrator" if administrator is False else "active")
    update_details(user=user, by=by, **details)
    if "is_active" not in change(user, is_superuser=administrator, is_active=active):
        return
    if active:
        audit_account("person-reactivated", say("{name} was reactivated.", name=str(user)), user=user, actor=by)
    else:
        _cut_off(user)
        audit_account("person-deactivated", say("{name} was deactivated.", name=str(user)), user=user, actor=by)


@transaction.atomic
def sign_out_everywhere(*, user: User, by: User) -> None:
    """For a lost phone: every session, token, password link and push subscription of this person stops working."""
    if by != user:
        require_administrator(by)
    _cut_off(user)
    audit_account("person-signed-out", say("{name} was signed out everywhere.", name=str(user)), user=user, actor=by)


def _cut_off(user: User) -> None:
    User.objects.filter(pk=user.pk).update(sign_outs=F("sign_outs") + 1)
    user.refresh_from_db(fields=["sign_outs"])
    user.tokens.all().delete()
    PasswordLink.objects.filter(user=user).delete()
    person_cut_off.send(User, user=user)
