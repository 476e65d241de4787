"""Exports that open correctly in Excel. Rows are written one by one, so memory does not grow with their number."""

import csv
import io
import re
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from itertools import chain
from typing import IO, Any, NamedTuple

from django.http import FileResponse, Http404
from django.utils import timezone
from django.utils.formats import get_format

from apps.common.downloads import disposition
from apps.common.language import tell
from apps.common.tables.to_xlsx import pack
from apps.engine.messages import Message

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
FORMULA_START = re.compile(r"\s*[-=+@＝＋－＠]")
LONGEST_CELL = 32_767


class Worksheet(NamedTuple):
    """A cell is text, a message, a number, a truth value, a date, a time or None. Times are in the active zone."""

    title: str
    header: Sequence[Any]
    rows: Iterable[Sequence[Any]]


def table_response(extension: str, name: str, header: Sequence[Any], rows: Iterable[Sequence[Any]]) -> FileResponse:
    """A download of one table, as "csv" or "xlsx"."""
    return workbook_response(extension, name, [Worksheet(name, header, rows)])


def workbook_response(extension: str, name: str, sheets: Sequence[Worksheet]) -> FileResponse:
    """A CSV file holds only the first sheet."""
    if extension not in CONTENT_TYPES:
        raise Http404
    # Written in full before it is sent: a fault then gives an error instead of a file that merely looks complete.
    file = tempfile.TemporaryFile()  # noqa: SIM115, the response closes it
    if extension == "csv":
        write_csv(file, sheets[0].header, sheets[0].rows)
    else:
        write_xlsx(file, sheets)
    file.seek(0)
    response = FileResponse(file, content_type=CONTENT_TYPES[extension])
    response["Content-Disposition"] = disposition(name, extension)
    return response


def write_csv(file: IO[bytes], header: Sequence[Any], rows: Iterable[Sequence[Any]]) -> None:
    """Excel expects a byte-order mark, and semicolons wherever the decimal mark is a comma."""
    mark, zone = get_format("DECIMAL_SEPARATOR"), timezone.get_current_timezone()

    def field(value: Any) -> Any:
        value = _plain(value, zone)
        if isinstance(value, str):
            return f"'{value}" if FORMULA_START.match(value) else value
        return f"{value:.15g}".replace(".", mark) if isinstance(value, float) else value

    text = io.TextIOWrapper(file, encoding="utf-8", newline="")
    text.write("\ufeff")
    csv.writer(text, delimiter=";" if mark == "," else ",").writerows(map(field, row) for row in chain([header], rows))
    text.detach()


def write_xlsx(file: IO[bytes], sheets: Iterable[Worksheet]) -> None:
    zone = timezone.get_current_timezone()

    def plain_rows(sheet: Worksheet) -> Iterator[list[Any]]:
        return ([_plain(value, zone) for value in row] for row in chain([sheet.header], sheet.rows))

    pack(file, ((str(sheet.title), plain_rows(sheet)) for sheet in sheets))


def _plain(value: Any, zone: Any) -> Any:
    if value is None or isinstance(value, int | float):
        return value
    if isinstance(value, datetime):
        return (value.astimezone(zone) if value.tzinfo else value).replace(tzinfo=None, microsecond=0)
    if isinstance(value, date):
        return value
    return NOT_IN_XML.sub("", tell(value) if isinstance(value, Message) else str(value))[:LONGEST_CELL]
