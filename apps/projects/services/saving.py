"""What every service here does to a row before it saves it."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from apps.engine.messages import Refused, verbatim


def require_valid(row: models.Model) -> None:
    """Refuse a value that its column would not take. Uniqueness is the caller's to check, and to word."""
    try:
        row.clean_fields(exclude={field.name for field in row._meta.fields if field.is_relation} | {"password"})
    except ValidationError as error:
        field, causes = next(iter(error.message_dict.items()))
        raise Refused(verbatim(" ".join(causes)), field=field) from None


def change(row: models.Model, **values: Any) -> dict[str, list[Any]]:
    """Save the values that are given and differ, and only those. Gives each as [before, after], for the audit trail."""
    row.refresh_from_db(fields=list(values))
    changes = {name: [getattr(row, name), new] for name, new in values.items() if new not in (None, getattr(row, name))}
    for name, (_, new) in changes.items():
        setattr(row, name, new)
    require_valid(row)
    row.save(update_fields=list(changes))
    return changes
