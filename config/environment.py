"""Reading environment variables. An empty one counts as unset, as compose files pass them."""

import os

from django.core.exceptions import ImproperlyConfigured


def choice(name: str, allowed: list[str], default: str) -> str:
    """An environment variable that takes one of a few words."""
    value = os.environ.get(name, "").strip().lower() or default
    if value not in allowed:
        raise ImproperlyConfigured(f"{name} must be one of {', '.join(allowed)}, not {value!r}.")
    return value


def whole_number(name: str, default: int) -> int:
    value = os.environ.get(name, "").strip() or str(default)
    if not value.isdecimal():
        raise ImproperlyConfigured(f"{name} must be a whole number, not {value!r}.")
    return int(value)
