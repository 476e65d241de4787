import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, time, timedelta
from itertools import islice, repeat
from typing import Any

import openpyxl
from openpyxl.utils.cell import range_boundaries

from apps.common.tables.cells import Cell, Grid, tidy
from apps.common.tables.limits import HEADING_DEPTH, MEGABYTE, MOST_COLUMNS, Limits
from apps.engine.messages import Refused, say

MOST_SHEETS = 50
# Empty cells cost time too, and a few bytes can place one a million rows down.
CELLS_PER_MEGABYTE = 100_000
MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')
FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")


def read_xlsx(content: bytes, limits: Limits) -> list[Grid]:
    """Every visible worksheet."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(part.file_size for part in archive.infolist()) > limits.unpacked_mb * MEGABYTE:
                raise Refused(say("The workbook unpacks to more than {most} MB. Split it.", most=limits.unpacked_mb))
        with warnings.catch_warnings(action="ignore"):
            return list(_Workbook(content, limits).grids())
    except Refused:
        raise
    except Exception as error:  # a damaged file can raise nearly anything in zipfile, the XML parser or openpyxl
        raise Refused(say("The file is damaged, or is not an XLSX workbook. Save it as XLSX or CSV.")) from error


class _Workbook:
    def __init__(self, content: bytes, limits: Limits) -> None:
        self.content, self.limits = content, limits
        self.cells_left = limits.unpacked_mb * CELLS_PER_MEGABYTE

    def grids(self) -> Iterator[Grid]:
        sheets = [sheet for sheet in self._open(values=True).worksheets if sheet.sheet_state == "visible"]
        if len(sheets) > MOST_SHEETS:
            raise Refused(say("The workbook has more than {most} sheets.", most=MOST_SHEETS))
        formulas = None
        for sheet in sheets:
            # Read-only worksheets tell nothing of merged cells, and the full reader has no bound on its memory.
            with sheet._get_source() as source:
                xml = source.read()
            if has_formulas := FORMULA.search(xml):
                formulas = formulas or self._open(values=False)
            rows = self._rows(sheet, formulas[sheet.title] if formulas and has_formulas else None)
            grid = dict(islice(rows, self.limits.rows + HEADING_DEPTH + 1))
            for merged in MERGED.findall(xml):
                self._fill_down(grid, merged.decode())
            yield Grid(list(grid.items()), say("XLSX, sheet “{sheet}”", sheet=sheet.title))

    def _open(self, *, values: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(self.content), read_only=True, data_only=values, keep_links=False)

    def _rows(self, sheet: Any, formulas: Any) -> Iterator[tuple[int, list[Cell]]]:
        # Some programs write a wrong size for the sheet.
        for each in filter(None, (sheet, formulas)):
            each.reset_dimensions()
        written = formulas.iter_rows() if formulas else repeat(())
        for number, (row, as_written) in enumerate(zip(sheet.iter_rows(), written, strict=False), 1):
            self._spend(len(row) + 1)
            cells = [_cell(cell) for cell in row]
            for index, cell in enumerate(as_written):
                if cell.data_type == "f" and row[index].value is None and row[index].data_type == "n":
                    cells[index] = say("the formula has no saved result: open the workbook and save it again")
            if any(cell != "" for cell in cells[MOST_COLUMNS:]):
                raise Refused(say("Row {row} has more than {most} columns.", row=number, most=MOST_COLUMNS))
            if any(cell != "" for cell in cells):
                yield number, cells[:MOST_COLUMNS]

    def _fill_down(self, grid: dict[int, list[Cell]], merged: str) -> None:
        """A cell that is merged down several rows holds for each of them."""
        column, top, _, bottom = (bound or 0 for bound in range_boundaries(merged))
        if column > len(grid.get(top, ())):
            return
        self._spend(max(bottom - top, 0))
        for cells in filter(None, map(grid.get, range(top + 1, bottom + 1))):
            cells += [""] * (column - len(cells))
            cells[column - 1] = grid[top][column - 1]

    def _spend(self, cells: int) -> None:
        self.cells_left -= cells
        if self.cells_left < 0:
            raise Refused(say("The workbook has too many cells. Copy the table into a new one."))


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return say("the cell holds the error {error}", error=str(value)[:20])
    if isinstance(value, date | time | timedelta):
        return say("the spreadsheet has turned this into a date: format the cell as text or a number, and retype it")
    if isinstance(value, int | float) and not isinstance(value, bool):
        return f"{value * 100:.12g} %" if "%" in cell.number_format else float(value)
    return value if isinstance(value, bool) else tidy(str(value))
