import io
from datetime import UTC, date, datetime

import openpyxl
import pytest
from django.http import Http404
from django.utils import timezone, translation

from apps.common.tables import Column, Worksheet, read_table, table_response, write_xlsx

TYPED = ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "#N/A"]
ROW = ["Ściana\x07", -1.5, 3, date(2026, 7, 1), datetime(2026, 7, 1, 10, 0, 0, 5, tzinfo=UTC), None]


def export(extension, header, rows):
    with timezone.override("Europe/Warsaw"):
        response = table_response(extension, "Wall: A/B", header, iter(rows))
    with response.file_to_stream as file:
        return file.read()


def test_typed_text_is_never_a_formula_in_a_workbook():
    sheet = openpyxl.load_workbook(io.BytesIO(export("xlsx", TYPED, [TYPED]))).active
    assert [[(cell.value, cell.data_type) for cell in row] for row in sheet] == [[(text, "s") for text in TYPED]] * 2


def test_typed_text_is_never_a_formula_in_csv():
    assert export("csv", TYPED, []).decode("utf-8-sig") == "'=1+1,'+A1,'-A1,'@SUM(A1),' =1,#N/A\r\n"


def test_a_workbook_has_real_numbers_and_local_times():
    sheet = openpyxl.load_workbook(io.BytesIO(export("xlsx", "abcdef", [ROW]))).active
    assert [str(cell.value) for cell in sheet[2][3:5]] == ["2026-07-01 00:00:00", "2026-07-01 12:00:00"]
    assert [cell.value for cell in sheet[2][:3]] == ["Ściana", -1.5, 3]
    assert [cell.data_type for cell in sheet[2][:5]] == ["s", "n", "n", "d", "d"]


@pytest.mark.parametrize(
    ("language", "line"),
    [("en", "Ściana,-1.5,3,2026-07-01,2026-07-01 12:00:00,"), ("pl", "Ściana;-1,5;3;2026-07-01;2026-07-01 12:00:00;")],
)
def test_csv_follows_the_readers_excel(language, line):
    with translation.override(language):
        content = export("csv", "abcdef", [ROW])
    assert content.startswith(b"\xef\xbb\xbf")
    assert content.decode().splitlines()[1] == line


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_an_export_reads_back_unchanged(extension):
    table = read_table(export(extension, ["name"], [["=1+1"], ["-2 level"]]), [Column("name")])
    assert [row.text("name") for row in table.rows] == ["=1+1", "-2 level"]


def test_long_wide_and_like_named_sheets_come_out_whole():
    rows = [[f"<{row}&>", True, *range(row, row + 28)] for row in range(600)]
    file = io.BytesIO()
    write_xlsx(file, [Worksheet("Log", list("x" * 30), rows), Worksheet("log", ["a"], []), Worksheet("[?]", ["a"], [])])
    book = openpyxl.load_workbook(file)
    assert book.sheetnames == ["Log", "log (2)", "(3)"]
    assert [list(row) for row in book["Log"].values][1:] == rows
    assert (book["Log"].auto_filter.ref, book["Log"].freeze_panes, book["Log"]["A1"].font.b) == ("A1:AD601", "A2", True)


def test_an_unknown_format_is_not_found():
    with pytest.raises(Http404):
        export("xls", ["a"], [])
