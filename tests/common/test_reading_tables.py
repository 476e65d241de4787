import io
import random
import zipfile
from datetime import date

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from apps.common.tables import Column, Limits, read_table
from apps.engine.messages import Refused

COLUMNS = [
    Column("name", required=True, aliases=("label",)),
    Column("diameter_mm", numeric=True, unit="mm"),
    Column("force_kn", numeric=True, unit="kN"),
    Column("wet"),
]
HEADER = ["name", "diameter_mm", "force_kn", "wet"]


def read(content, **options):
    table = read_table(content.encode() if isinstance(content, str) else content, COLUMNS, **options)
    for row in table.rows:
        if row.problem:
            raise Refused(row.problem)
    return [
        (row.number, row.text("name"), row.decimal("diameter_mm"), row.decimal("force_kn"), row.boolean("wet"))
        for row in table.rows
    ]


def workbook(*rows, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def repacked(content, change):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name.endswith("sheet1.xml") else old.read(name))
    return file.getvalue()


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *[("Ściana стена", code) for code in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")],
        *[(name, "cp1250") for name in ("Ściana żelbetowa", "Słup", "Ś1", "żółć", "pręt", "Strop nad piwnicą")],
        *[(name, "cp1251") for name in ("Стена подвала", "В20", "С20/25", "К1", "Узел №3", "ось A-B")],
        ("Ø16 bars", "cp1252"),
    ],
)
def test_every_encoding_and_separator_reads_alike(name, encoding, separator):
    text = f'name,diameter_mm,force_kn,wet\r\n{name},16,"32|5",yes\r\n'.replace(",", separator).replace("|", ",")
    assert read(text.encode(encoding)) == [(2, name, 16, 32.5, True)]


def test_titles_empty_rows_case_and_spaces_are_passed_over_and_rows_keep_their_numbers():
    text = 'sep=;\nBars, level 2\n\n Label ;DIAMETER (mm);Force kN;;\n;;\n"A\n1" ; Ø16 ;1\xa0250,5\n\nB;12 mm;−3'
    assert read(text) == [(6, "A 1", 16, 1250.5, None), (8, "B", 12, -3, None)]


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        *[("0,125", 0.125), ("1234,567", 1234.567), ("1.234,5", 1234.5), ("1,234.5", 1234.5), ("1'234", 1234)],
        *[("1,234,567", 1234567), ("1,2E+03", 1200), (",5", 0.5), ("+7", 7), ("80 кН", 80), ("1,2500", 1.25)],
    ],
)
def test_a_number_that_has_one_meaning_is_read(typed, value):
    assert read(f"name;force_kn\nA;{typed}")[0][3] == value


@pytest.mark.parametrize("typed", ["12 5", "1,2,3", "NaN", "inf", "1e999", "8 t", "80 N", "Ø16", "-", "1_000", "kN"])
def test_what_is_no_number_is_refused_with_its_column(typed):
    with pytest.raises(Refused, match=r"force_kn: .* is not a number in kN"):
        read(f"name;force_kn\nA;{typed}")


@pytest.mark.parametrize(
    "text",
    [
        "name;force_kn\nA;1,250",
        "name;force_kn\nA;1.250",
        "name;force_kn\n1.1;1.250",
        "name;force_kn\nA;1,250\nB;2.5",
        "name;force_kn\nA;1,250\nB;2,5\nC;2.5",
        'name,force_kn\nA,"1,250"',
    ],
)
def test_an_ambiguous_number_is_reported(text):
    with pytest.raises(Refused, match=r"force_kn: “1.250” could mean 1\.250 or 1250"):
        read(text)


@pytest.mark.parametrize("text", ["name;force_kn\nA;1,250\nB;2,5", "name,force_kn\nA,1.250"])
def test_the_rest_of_the_file_may_settle_the_decimal_mark(text):
    assert read(text)[0][3] == 1.25


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("name,force_kn\n", "no rows under them"),
        ("a,b\n1,2", "No row of headings"),
        ("force_kn,wet\n1,no", "no column headed name"),
        ("name,force_kn,Force kN\nA,1,2", "Two columns are headed force_kn"),
        ("name,force_kn,wet\nA,12,5,", "more cells than there are headings"),
        ("name;force_kn\nA;12;5", "“5” stands in a column that has no heading"),
        ('name,force_kn\nA,1\n"B,2\nC,3', "Row 3 has a quotation mark"),
        ("name,force_kn\nA," + "9" * 200_000, "Row 2 .* too long"),
        ("name,wet\nA,perhaps", "wet: “perhaps” is neither yes nor no"),
        ("name,forse_kn\nA,1", "Is it meant to be force_kn"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old XLS"),
        ("name\nZażółć\n".encode() + b"caf\xe9", "in UTF-8, but line 3 is not"),
        ("name;force_kn\n;[t]\nA;8", "“.t.” is not a number in kN"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not a table"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(Refused, match=cause):
        read(content, strict=True)


def test_a_row_of_units_is_passed_over():
    assert read("name;diameter_mm;force_kn\n-;[mm];kN\nA;16;8") == [(3, "A", 16, 8, None)]


def test_an_unknown_column_is_named_when_it_is_left_out():
    assert read_table(b"name,colour,unused\nA,red,", COLUMNS).unknown == ["colour"]


def test_a_workbook_reads_like_its_csv():
    content = workbook(["Level 2"], [], HEADER, ["A", 16, 1.25, True], [], [101, "Ø12", "32,5", "nie"])
    assert read(content) == [(4, "A", 16, 1.25, True), (6, "101", 12, 32.5, False)]


def test_a_cell_merged_down_holds_for_each_row():
    content = workbook(HEADER, ["A", 16, 1, "yes"], ["B", 12], change=lambda sheet: sheet.merge_cells("D2:D3"))
    assert read(content)[1] == (3, "B", 12, None, True)


def test_a_formula_gives_its_saved_result():
    content = repacked(workbook(HEADER, ["A", 16, "=2*40"]), lambda xml: xml.replace(b"</f><v", b"</f><v>80</v><x"))
    assert read(repacked(content, lambda xml: xml.replace(b"<x />", b"").replace(b"<x></v>", b"")))[0][3] == 80


@pytest.mark.parametrize(
    ("cell", "cause"), [("=2*40", "no saved result"), (date(2026, 5, 12), "into a date"), ("#DIV/0!", "the error")]
)
def test_a_cell_without_a_usable_value_is_never_taken_as_empty(cell, cause):
    with pytest.raises(Refused, match=f"force_kn: .*{cause}"):
        read(workbook(HEADER, ["A", 16, cell]))


def test_a_second_table_in_a_workbook_is_not_silently_dropped():
    with pytest.raises(Refused, match="Several sheets"):
        read(workbook(HEADER, ["A", 16], change=lambda sheet: sheet.parent.copy_worksheet(sheet)))


def test_limits_are_kept():
    small = Limits(size_mb=1, unpacked_mb=1, rows=3)
    sound = workbook(HEADER, ["A", 16])
    assert len(read("name\n" + "A\n" * 3, limits=small)) == 3
    for content, cause in [
        ("name\n" + "A\n" * 4, "more than 3 rows"),
        (b"x" * 1_000_001, "larger than 1 MB"),
        (repacked(sound, lambda xml: xml + b" " * 1_000_000), "unpacks to more than 1 MB"),
        (repacked(sound, lambda xml: xml.replace(b'<row r="2"', b'<row r="2000000000"')), "too many cells"),
        ("name\nA" + ",x" * 300, "more than 250 columns"),
    ]:
        with pytest.raises(Refused, match=cause):
            read(content, limits=small)


def test_a_workbook_that_declares_entities_is_refused():
    declared = b'<!DOCTYPE x [<!ENTITY a "aaaa">]><worksheet'
    with pytest.raises(Refused, match="damaged"):
        read(repacked(workbook(HEADER, ["A"]), lambda xml: xml.replace(b"<worksheet", declared, 1)))


def is_read_or_refused(content):
    try:
        return all(isinstance(row[0], int) for row in read(content))
    except Refused as refusal:
        return bool(str(refusal).encode())


@given(st.binary(max_size=60) | st.text(',;"\n\r\t\0 .-e19Øя', max_size=40).map(str.encode))
def test_any_text_is_read_or_refused(tail):
    assert is_read_or_refused(tail)
    assert is_read_or_refused(b"name;force_kn\n" + tail)


def test_a_mangled_workbook_is_read_or_refused():
    chance, sound = random.Random(1), workbook(HEADER, ["A", 16, 1.5, True], ["B", "=1"])

    def mangle(content):
        place = chance.randrange(len(content))
        return content[:place] + chance.choice([b"", b"9", b'"', b"<", b"e99", b"\xff"]) + content[place + 1 :]

    assert all(is_read_or_refused(mangle(sound)) and is_read_or_refused(repacked(sound, mangle)) for _ in range(40))
