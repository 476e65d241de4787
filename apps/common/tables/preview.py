"""What `common/table_preview.html` shows before a file is imported."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from apps.common.tables.table import Table
from apps.engine.messages import Message

MOST_SHOWN = 200


class PreviewRow(NamedTuple):
    number: int
    # Text or messages, one for each heading.
    cells: Sequence[Any]
    # Any error stops the whole import. A warning does not.
    errors: Sequence[Message] = ()
    warnings: Sequence[Message] = ()


@dataclass
class Preview:
    table: Table
    headings: Sequence[Any]
    rows: Sequence[PreviewRow]

    @cached_property
    def error_count(self) -> int:
        return sum(bool(row.errors) for row in self.rows)

    @cached_property
    def warning_count(self) -> int:
        return sum(bool(row.warnings) for row in self.rows)

    @cached_property
    def shown(self) -> list[PreviewRow]:
        """In the file's order. Of a long file, the rows that need attention are the last to be left out."""
        first = sorted(self.rows, key=lambda row: (not row.errors, not row.warnings))[:MOST_SHOWN]
        return sorted(first, key=lambda row: row.number)
