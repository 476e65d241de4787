from collections import defaultdict
from typing import NamedTuple

from django.db.models import Prefetch, Q, QuerySet
from django.http import Http404

from apps.projects.access import require_administrator
from apps.projects.models import AuditEntry, Membership, Project, Role, Training, User
from apps.projects.selectors.cover import Cover, cover, today_at


class Member(NamedTuple):
    user: User
    roles: list[Role]
    trainings: list[Training]
    cover: Cover

    @property
    def installs(self) -> bool:
        return self.user.is_active and Role.INSTALLER in self.roles


def members(project: Project, *, with_former: bool = False) -> list[Member]:
    """The project's people by name. Former ones are those who have left but whose training is in the register."""
    held: dict[User, set[str]] = defaultdict(set)
    trainings: dict[User, list[Training]] = defaultdict(list)
    for membership in project.memberships.select_related("user"):
        held[membership.user].add(membership.role)
    for training in project.trainings.select_related("user", "file").order_by("-valid_until"):
        trainings[training.user].append(training)
    today = today_at(project)
    return [
        Member(user, [role for role in Role if role in held[user]], trainings[user], cover(trainings[user], today))
        for user in sorted({*held, *(trainings if with_former else ())}, key=lambda user: (str(user).lower(), user.pk))
    ]


def member(project: Project, user_id: int) -> Member:
    for found in members(project):
        if found.user.pk == user_id:
            return found
    raise Http404


def all_users(by: User) -> QuerySet[User]:
    require_administrator(by)
    roles = Prefetch("memberships", Membership.objects.select_related("project").order_by("project__code", "role"))
    return User.objects.select_related("authenticator").prefetch_related(roles)


def username_for(typed: str) -> str:
    """The user name that someone means, who may have typed it with capitals, or typed their e-mail address."""
    for match in (Q(username=typed), Q(username=typed.lower()), Q(email__iexact=typed, is_active=True)):
        found = list(User.objects.filter(match).values_list("username", flat=True)[:2])
        if len(found) == 1:
            return found[0]
    return typed.lower()


def audit_trail(project: Project, *, action: str = "", actor: User | None = None) -> QuerySet[AuditEntry]:
    entries = AuditEntry.objects.filter(project=project).select_related("actor").order_by("-position")
    if action:
        entries = entries.filter(action=action)
    return entries.filter(actor=actor) if actor else entries


def actors(project: Project) -> QuerySet[User]:
    """Everyone who appears in the audit trail."""
    acted = AuditEntry.objects.filter(project=project).values("actor")
    return User.objects.filter(pk__in=acted).order_by("name", "username")
