"""Writing many rows at once. The ORM's bulk methods spend most of their time building SQL."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from django.db import connections, models

BATCH = 2000
# Every database takes these as they are.
PLAIN = {int, float, str, bool, type(None)}
PLAIN_FIELDS = (models.IntegerField, models.FloatField, models.CharField, models.TextField, models.BooleanField)


def insert_values(table: str, columns: Iterable[str], rows: Iterable[Sequence[Any]]) -> None:
    """The values are as the database takes them."""
    connection, rows = connections["default"], iter(rows)
    names = [connection.ops.quote_name(column) for column in columns]
    target = f"{connection.ops.quote_name(table)} ({', '.join(names)})"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
            return
        while batch := list(islice(rows, BATCH)):
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(names))})", batch)


def insert_rows(rows: Sequence[models.Model]) -> None:
    """Unlike `bulk_create`, it gives the rows no ids, and fills no `auto_now` field."""
    if rows:
        meta = rows[0]._meta
        fields = [field for field in meta.concrete_fields if not field.primary_key]
        insert_values(meta.db_table, [str(field.column) for field in fields], list(_values(rows, fields)))


def update_rows(rows: Sequence[models.Model], names: Collection[str]) -> None:
    """Save these fields of many rows."""
    if not rows:
        return
    meta, connection = rows[0]._meta, connections["default"]
    fields, quote = [field for field in meta.concrete_fields if field.name in names], connection.ops.quote_name
    assignments = ", ".join(f"{quote(str(field.column))} = %s" for field in fields)
    values = list(_values(rows, [*fields, meta.pk]))
    with connection.cursor() as cursor:
        cursor.executemany(f"UPDATE {quote(meta.db_table)} SET {assignments} WHERE id = %s", values)


def _values(rows: Sequence[models.Model], fields: Sequence[Any]) -> Iterator[tuple[Any, ...]]:
    return zip(*(_column(field, [getattr(row, field.attname) for row in rows]) for field in fields), strict=True)


def _column(field: Any, values: list[Any]) -> list[Any]:
    stored_as = field.target_field if field.is_relation else field
    if isinstance(stored_as, PLAIN_FIELDS) and PLAIN.issuperset(map(type, values)):
        return values
    connection = connections["default"]
    return [field.get_db_prep_save(value, connection) for value in values]
