"""The state of the database's schema, and bringing it up to date."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from django.core.management import CommandError, call_command
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

Step = tuple[str, str]

# Any number will do, if every Holdfast process uses the same.
MIGRATION_LOCK = 0x486F6C64


def connect() -> None:
    try:
        connection.ensure_connection()
    except OperationalError as error:
        raise CommandError(f"The database cannot be reached. Check DATABASE_URL and HOLDFAST_DATA. {error}") from None


def applied_steps() -> list[Step]:
    return sorted(MigrationRecorder(connection).applied_migrations())


def require_known(steps: Iterable[Step], what: str) -> None:
    loader = MigrationLoader(None)
    known = {*loader.disk_migrations, *(step for squash in loader.replacements.values() for step in squash.replaces)}
    if unknown := [".".join(step) for step in steps if step not in known]:
        raise CommandError(f"{what} comes from a later release of Holdfast: it has {unknown[0]}. Upgrade first.")


def migrate() -> None:
    """Safe when several servers start at once. Refuses a database that a later release has changed."""
    connect()
    with _alone():
        require_known(applied_steps(), "The database")
        call_command("migrate", interactive=False, verbosity=0, skip_checks=True)


def migrate_from_nothing(steps: list[Step]) -> None:
    """Apply just these migrations to a database that has none."""
    executor = MigrationExecutor(connection)
    squashes = {step: set(squash.replaces) for step, squash in executor.loader.replacements.items()}
    if any(parts.intersection(steps) and not parts.issubset(steps) for parts in squashes.values()):
        # The steps end halfway through migrations that a later release has squashed, so take those singly.
        executor.loader = MigrationLoader(connection, replace_migrations=False)
        wanted = [step for step in steps if step not in squashes]
    else:
        wanted = [*steps, *(step for step, parts in squashes.items() if parts.issubset(steps))]
    graph = executor.loader.graph
    plan = list(dict.fromkeys(early for step in wanted if step in graph.nodes for early in graph.forwards_plan(step)))
    executor.migrate(plan, plan=[(graph.nodes[step], False) for step in plan])


@contextmanager
def _alone() -> Iterator[None]:
    if connection.vendor != "postgresql":
        yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [MIGRATION_LOCK])
