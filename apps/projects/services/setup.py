"""Giving a new installation its first administrator."""

from django.db import transaction
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac

from apps.engine.messages import Refused, say
from apps.projects.models import User
from apps.projects.services.passwords import set_password
from apps.projects.services.users import new_user


def needs_setup() -> bool:
    return not User.objects.filter(is_superuser=True).exists()


def setup_code() -> str:
    """Derived from the secret key, so that every process agrees on it and only the server's operator can learn it."""
    digits = salted_hmac("set-up", "code", algorithm="sha256").hexdigest()
    return "-".join(digits[start : start + 5] for start in range(0, 20, 5))


def setup_path() -> str | None:
    """The link that makes the first administrator, until there is one."""
    return f"{reverse('projects:set-up')}?code={setup_code()}" if needs_setup() else None


@transaction.atomic
def set_up(*, code: str, username: str, password: str, name: str = "", email: str = "") -> User:
    if not needs_setup():
        raise Refused(say("This installation already has an administrator."))
    if not constant_time_compare(code.strip().lower(), setup_code()):
        raise Refused(say("This is not the set-up code. Copy it from where the server was started."), field="code")
    user = new_user(username=username, name=name, email=email, administrator=True)
    set_password(user, password)
    return user
