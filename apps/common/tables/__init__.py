"""Spreadsheets in and out. docs/schedules.md states the rules by which they are read."""

from apps.common.tables.cells import as_number, tidy
from apps.common.tables.encoding import decode
from apps.common.tables.limits import Limits
from apps.common.tables.preview import Preview, PreviewRow
from apps.common.tables.reading import heading_key, is_workbook, read_table
from apps.common.tables.table import Column, Row, Table
from apps.common.tables.writing import Worksheet, table_response, workbook_response, write_csv, write_xlsx

__all__ = [
    "Column",
    "Limits",
    "Preview",
    "PreviewRow",
    "Row",
    "Table",
    "Worksheet",
    "as_number",
    "decode",
    "heading_key",
    "is_workbook",
    "read_table",
    "table_response",
    "tidy",
    "workbook_response",
    "write_csv",
    "write_xlsx",
]
