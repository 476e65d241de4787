import difflib
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from apps.common.tables.cells import Cell, Grid, excerpt, readings
from apps.common.tables.from_csv import read_csv
from apps.common.tables.limits import HEADING_DEPTH, Limits
from apps.common.tables.table import Column, Row, Table
from apps.engine.messages import Message, Refused, say

ZIP = b"PK\x03\x04"
OLD_EXCEL = b"\xd0\xcf\x11\xe0"
USUAL_LIMITS = Limits()


def read_table(
    content: bytes, columns: Iterable[Column], *, limits: Limits = USUAL_LIMITS, strict: bool = False
) -> Table:
    """Read a CSV or XLSX file, told apart by content. Raises `Refused` for a file that cannot be read at all.

    With `strict`, an unknown heading is refused too: use it where a mistyped heading would fall back to a default.
    """
    limits.check_size(len(content))
    headings = _Headings(columns)
    grid = _grid(content, headings, limits)
    start = headings.find(grid)
    header = grid.rows[start][1]
    places = headings.places(header)
    body = [(number, cells) for number, cells in grid.rows[start + 1 :] if cells != header]
    if body and _gives_units(body[0][1], {place: headings.columns[name] for place, name in places.items()}):
        del body[0]
    limits.check_rows(len(grid.rows) - start - 1)
    if not body:
        raise Refused(say("The file has headings, but no rows under them."))

    unknown = [
        excerpt(str(heading))
        for place, heading in enumerate(header)
        if heading != ""
        and place not in places
        and any(cells[place : place + 1] not in ([], [""]) for _, cells in body)
    ]
    if strict and unknown:
        raise Refused(headings.unknown(unknown[0]))
    filled = [
        {name: cells[place] for place, name in places.items() if place < len(cells) and cells[place] != ""}
        for _, cells in body
    ]
    mark = _decimal_mark(filled, headings.columns, grid.separator)
    rows = [
        Row(number, named, _misfit(cells, header, grid.separator), headings.columns, mark)
        for (number, cells), named in zip(body, filled, strict=True)
    ]
    return Table(list(places.values()), rows, unknown, grid.description)


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP, OLD_EXCEL))


def heading_key(text: str) -> str:
    """The same for all the ways in which a name gets typed."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


class _Headings:
    def __init__(self, columns: Iterable[Column]) -> None:
        self.columns = {column.name: column for column in columns}
        self.names = {heading_key(alias): name for name, column in self.columns.items() for alias in column.aliases}
        self.names |= {heading_key(name): name for name in self.columns}

    def name(self, cell: Cell) -> str | None:
        return self.names.get(heading_key(cell)) if cell and isinstance(cell, str) else None

    def count(self, cells: Sequence[Cell]) -> int:
        return len({self.name(cell) for cell in cells} - {None})

    def best(self, grid: Grid) -> int:
        return max((self.count(cells) for _, cells in grid.rows[:HEADING_DEPTH]), default=0)

    def find(self, grid: Grid) -> int:
        """The index of the row of headings. Whatever stands above it is a title."""
        if not grid.rows:
            raise Refused(say("The file is empty."))
        best = self.best(grid)
        if not best:
            message = say("No row of headings was found. It needs names such as {names}.", names=list(self.columns)[:6])
            raise Refused(message)
        found = [index for index, (_, cells) in enumerate(grid.rows[:HEADING_DEPTH]) if self.count(cells) * 2 > best]
        # The first, so that the rows of a table are never taken for the title of a wider one below it.
        return found[0]

    def places(self, header: Sequence[Cell]) -> dict[int, str]:
        places: dict[int, str] = {}
        for place, name in enumerate(map(self.name, header)):
            if name in places.values():
                raise Refused(say("Two columns are headed {name}. Remove one.", name=name))
            if name:
                places[place] = name
        if missing := [name for name, each in self.columns.items() if each.required and name not in places.values()]:
            raise Refused(say("The file has no column headed {names}.", names=missing))
        return places

    def unknown(self, heading: str) -> Message:
        if close := difflib.get_close_matches(heading_key(heading), self.names, n=1):
            name = self.names[close[0]]
            return say("The column “{heading}” is not known. Is it meant to be {name}?", heading=heading, name=name)
        return say("The column “{heading}” is not known. Rename it or remove it.", heading=heading)


def _grid(content: bytes, headings: _Headings, limits: Limits) -> Grid:
    if content.startswith(OLD_EXCEL):
        raise Refused(say("This is an old XLS workbook, or one with a password. Save it as XLSX, without a password."))
    if not content.startswith(ZIP):
        return read_csv(content, limits, headings.count)
    # Loading openpyxl takes longer than most commands run.
    from apps.common.tables.from_xlsx import read_xlsx

    grids = sorted(read_xlsx(content, limits), key=headings.best, reverse=True)
    if not grids:
        raise Refused(say("The file is empty."))
    best = headings.best(grids[0])
    tables = [grid for grid in grids if headings.best(grid) >= min(max(best, 1), 3) and len(grid.rows) > 1]
    if len(tables) > 1:
        sheets = [grid.description.args["sheet"] for grid in tables]
        raise Refused(say("Several sheets hold a table: {sheets}. Keep one, or hide the others.", sheets=sheets))
    return (tables or grids)[0]


def _gives_units(cells: Sequence[Cell], columns: Mapping[int, Column]) -> bool:
    """A row of units under the headings. One with a unit that is not the column's stays, and is reported."""
    units = {place: heading_key(column.unit) for place, column in columns.items() if column.unit}
    return all(cell in ("", "-") or heading_key(str(cell)) == units.get(place) for place, cell in enumerate(cells))


def _decimal_mark(rows: Sequence[Mapping[str, Cell]], columns: Mapping[str, Column], separator: str) -> str:
    """The mark that every number that can be read in only one way agrees on. It settles such as 1,250."""
    marks = set()
    for row in rows:
        for name, cell in row.items():
            column = columns[name]
            if column.numeric and isinstance(cell, str) and ("," in cell or "." in cell):
                found = readings(cell, unit=column.unit, diameter=column.is_diameter)
                marks |= set(found) if len(found) == 1 else set()
    if not marks and separator == ",":
        return "."
    return marks.pop() if len(marks) == 1 else ""


def _misfit(cells: Sequence[Cell], header: Sequence[Cell], separator: str) -> Message | None:
    stray = [cell for place, cell in enumerate(cells) if cell != "" and header[place : place + 1] in ([], [""])]
    # An unquoted 12,5 pushes the rest of its row to the right, where an empty last cell would hide it.
    if separator == "," and len(cells) > len(header) and any(_halves(*pair) for pair in pairwise(cells)):
        return say("The row has more cells than there are headings. Put a number with a decimal comma in quotes.")
    if stray:
        return say("“{text}” stands in a column that has no heading.", text=excerpt(str(stray[0])))
    return None


def _halves(left: Cell, right: Cell) -> bool:
    return str(left)[-1:].isdigit() and str(right)[:1].isdigit()
