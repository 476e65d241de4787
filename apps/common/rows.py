from collections.abc import Sequence

from django.db import connections, models


def update_rows(rows: Sequence[models.Model], names: Sequence[str]) -> None:
    """Save these fields of many rows. `bulk_update` spends some twenty times as long building its CASE clauses."""
    if not rows:
        return
    meta, connection = rows[0]._meta, connections["default"]
    fields = [field for field in meta.concrete_fields if field.name in names]
    quote = connection.ops.quote_name
    assignments = ", ".join(f"{quote(str(field.column))} = %s" for field in fields)
    values = [
        [*(field.get_db_prep_save(getattr(row, field.attname), connection) for field in fields), row.pk] for row in rows
    ]
    with connection.cursor() as cursor:
        cursor.executemany(f"UPDATE {quote(meta.db_table)} SET {assignments} WHERE id = %s", values)
