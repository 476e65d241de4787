"""Every table as lines of JSON, and back.

Models come from the migrations, not from today's code, so that a backup is always read by the schema that wrote it.
"""

import json
from collections.abc import Callable, Iterable, Iterator
from datetime import date, time
from typing import Any

from django.db import connection, connections, models
from django.db.migrations.loader import MigrationLoader
from django.db.models.functions import Cast

from apps.common.rows import insert_values

Table = type[models.Model]
BATCH = 2000


def applied_tables() -> dict[str, Table]:
    """The models as the migrations applied to this database have left them, by table name."""
    loader = MigrationLoader(connection)
    steps = [step for step in loader.applied_migrations if step in loader.graph.nodes]
    state = loader.graph.make_state(nodes=steps, real_apps=loader.unmigrated_apps)
    return {
        model._meta.db_table: model
        for model in state.apps.get_models(include_auto_created=True)
        if model._meta.managed and not model._meta.proxy
    }


def _columns(table: Table) -> list[Any]:
    return [field for field in table._meta.local_fields if field.concrete and not getattr(field, "generated", False)]


def _as_text(value: Any) -> str:
    if isinstance(value, bytes | memoryview):
        return bytes(value).hex()
    return value.isoformat() if isinstance(value, date | time) else str(value)


def dump(table: Table) -> Iterator[bytes]:
    """First the columns' names, then a line for each row."""
    columns = _columns(table)
    # JSON travels as its text, which keeps JSON's null apart from SQL's and saves parsing it twice.
    picks = [Cast(c.attname, models.TextField()) if isinstance(c, models.JSONField) else c.attname for c in columns]
    encode = json.JSONEncoder(default=_as_text, separators=(",", ":")).encode
    yield f"{encode([column.column for column in columns])}\n".encode()
    for row in table._base_manager.order_by("pk").values_list(*picks).iterator(BATCH):
        yield f"{encode(row)}\n".encode()


def _reader(column: Any) -> Callable[[Any], Any]:
    while column.is_relation:
        column = column.target_field
    if isinstance(column, models.BinaryField):
        return bytes.fromhex
    if isinstance(column, models.JSONField | models.CharField | models.TextField | models.IntegerField):
        return lambda value: value
    database = connections["default"]
    return lambda value: column.get_db_prep_save(column.to_python(value), database)


def load(table: Table, lines: Iterable[bytes]) -> None:
    """Inserts by SQL, since the ORM would stamp `auto_now` fields afresh and is several times slower."""
    parsed = map(json.loads, lines)
    names, columns = next(parsed), {column.column: column for column in _columns(table)}
    readers = [_reader(columns[name]) for name in names]
    rows = ([None if v is None else read(v) for read, v in zip(readers, row, strict=True)] for row in parsed)
    insert_values(table._meta.db_table, names, rows)
