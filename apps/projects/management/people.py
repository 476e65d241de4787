from django.conf import settings
from django.core.management.base import CommandError
from django.db import connection

from apps.projects.models import User


def require_installation() -> None:
    if User._meta.db_table not in connection.introspection.table_names():
        raise CommandError(f"There is no installation in {settings.HOLDFAST_DATA}. Run `holdfast serve` first.")


def active_person(username: str) -> User:
    """The person whom a command names."""
    require_installation()
    user = User.objects.filter(username=username).first()
    if user is None:
        raise CommandError(f"Nobody has the user name {username!r}.")
    if not user.is_active:
        raise CommandError(f"{username} is deactivated.")
    return user
