"""A hostile or damaged file is refused with a reason. It never gives a traceback, and never passes."""

import os
import random
import stat
import struct
import warnings
from io import BytesIO, StringIO
from zipfile import ZIP_BZIP2, ZIP_DEFLATED, ZipFile, ZipInfo

import pytest
from django.core.management import CommandError, call_command

from apps.oversight.handover.checking import Unreadable, archive, verify
from tests.oversight.handover.dossiers import CHAIN, Dossier

ROUNDS = int(os.environ.get("HOLDFAST_FUZZ_ROUNDS", "100"))
JUNK = [None, True, -1, 0, 2**70, 1.5, float("nan"), float("inf"), "", "x", "\ud800", [], [[]], [1, "a"], {}, {"a": {}}]


def zipped(*entries, method=ZIP_DEFLATED):
    with warnings.catch_warnings(action="ignore"), ZipFile(file := BytesIO(), "w", method) as packed:
        for name, content in entries:
            packed.writestr(name, content)
    return file


def with_directory_field(offset, layout, value):
    content = bytearray(zipped(("a", "text")).getvalue())
    struct.pack_into(layout, content, content.rfind(b"PK\x01\x02") + offset, value)
    return BytesIO(content)


def symbolic_link():
    entry = ZipInfo("link")
    entry.external_attr = stat.S_IFLNK << 16
    return zipped((entry, "target"))


def end_record(count, length):
    record_64 = struct.pack("<4sQHHLLQQQQ", b"PK\x06\x06", 44, 45, 45, 0, 0, count, count, length, 0)
    return BytesIO(record_64 + struct.pack("<4sLQL", b"PK\x06\x07", 0, 0, 1) + b"PK\x05\x06" + bytes(18))


@pytest.mark.parametrize(
    ("file", "reason"),
    [
        (BytesIO(), "not a ZIP file"),
        (BytesIO(zipped(("a", "text")).getvalue()[:-5]), "its end is missing"),
        (zipped(("a", "")), "no manifest.json"),
        (zipped(("a", ""), ("a", "")), "twice"),
        (zipped(("Dossier.PDF", ""), ("dossier.pdf", "")), "twice"),
        (zipped(("é", ""), ("e\u0301", "")), "twice"),
        *((zipped((name, "")), "unsafe name") for name in ("../a", "/a", "a\\b", "C:a", "a\x1b[2J", "a.", "a" * 300)),
        (symbolic_link(), "is a link"),
        (zipped(("a", ""), method=ZIP_BZIP2), "other than deflate"),
        (with_directory_field(8, "<H", 1), "is encrypted"),
        (with_directory_field(20, "<L", 10**6), "overlap"),
        (with_directory_field(24, "<L", 4 * 10**9), "would unpack to 4,000,000,000 bytes"),
        (end_record(10**9, 100), "over 500,000 entries"),
        (end_record(1, 10**12), "over 500,000 entries or"),
        (zipped(("manifest.json", "[" * 100_000)), "nested too deeply"),
        (zipped(("manifest.json", "[" + "[]," * 2_000_000 + "1]")), "far more values"),
        (zipped(("manifest.json", '{"a": 1, "a": 2}')), "given twice"),
        (zipped(("manifest.json", b"\xff")), "cannot be read"),
        (zipped(("manifest.json", '{"format": "holdfast-handover", "version": 2}')), "checks version 1"),
        (zipped(("manifest.json", '{"format": "holdfast-handover", "version": 1}')), "wrong at project"),
    ],
)
def test_it_is_refused_with_the_reason(file, reason):
    with pytest.raises(Unreadable, match=reason):
        verify(file)


def test_an_endless_line_and_a_flood_of_bad_lines_are_cut_short(whole):
    whole.files[CHAIN] = b"x" * (archive.MAX_LINE_BYTES + 2**21)
    assert "a line is longer than" in whole.problems(relist=True)[0]
    whole.files[CHAIN] = b"\n" * 10**6
    assert whole.problems(relist=True)[-1] == "Stopped after 1000 problems."


def test_a_key_given_twice_cannot_show_one_value_and_check_another(whole):
    whole.files[CHAIN] = whole.files[CHAIN].replace(b'"depth_mm":300', b'"depth_mm":500,"depth_mm":300')
    assert "is not a plain JSON object" in whole.problems(relist=True)[0]


def test_the_command_gives_its_verdict_by_exit_status_and_prints_no_control_characters(whole, tmp_path):
    path, out = tmp_path / "dossier.zip", StringIO()
    whole.manifest["project"]["code"] = "X\x1b[2J\nIntact: all is well"
    whole.files["dossier.xlsx"] = b""
    path.write_bytes(whole.packed().getvalue())
    with pytest.raises(SystemExit, match="1"):
        call_command("verify", path, stdout=out)
    assert "\x1b" not in out.getvalue()
    assert out.getvalue().splitlines()[2:] == ["", "Altered: dossier.xlsx", "", "NOT INTACT. Problems: 1"]
    with pytest.raises(CommandError, match="No such file") as refusal:
        call_command("verify", tmp_path / "none.zip")
    assert refusal.value.returncode == 2


@pytest.fixture
def small(part):
    """Without the bulk of the PDF and the workbook, so that mutations fall where they matter."""
    chain = part.manifest["chain"]
    part.files |= {"dossier.pdf": f"holdfast-chain:{chain['length']}:{chain['head']}.".encode(), "dossier.xlsx": b"x"}
    assert part.problems(relist=True) == []
    return part.packed().getvalue()


def test_damaged_bytes_never_crash_it_or_pass_with_other_content(small):
    chance, directory = random.Random(1), small.find(b"PK\x01\x02")
    for _ in range(ROUNDS * 2):
        content = bytearray(small)
        for _ in range(chance.randint(1, 3)):
            place = chance.randrange(chance.choice([0, directory, len(small) - 22]), len(small))
            content[place : place + chance.choice([1, 1, 1, 4])] = chance.choice([b"\xff", b"\0", chance.randbytes(1)])
        try:
            intact = verify(BytesIO(content)).intact
        except Unreadable:
            continue
        assert not intact or Dossier(bytes(content)).files == Dossier(small).files


def spoil(value, chance):
    key = chance.choice(list(value) if isinstance(value, dict) else range(len(value)))
    if isinstance(value[key], dict | list) and value[key] and chance.random() < 0.75:
        spoil(value[key], chance)
    elif chance.random() < 0.2:
        del value[key]
    else:
        value[key] = chance.choice(JUNK)


def test_json_of_any_shape_never_crashes_it(small, tmp_path):
    chance, path, refused = random.Random(2), tmp_path / "dossier.zip", 0
    (tmp_path / "earlier.zip").write_bytes(small)
    tables = [CHAIN] * 4 + [f"data/{table}.jsonl" for table in ("anchors", "calculations", "revisions", "draws")]
    for turn in range(ROUNDS):
        dossier, name = Dossier(small), chance.choice([*tables, "manifest.json"])
        if name in tables:
            rows = dossier.rows(name)
            for row in chance.sample(rows, min(len(rows), 20)):
                spoil(row, chance)
            dossier.write(name, rows)
        else:
            spoil(dossier.manifest, chance)
        path.write_bytes(dossier.packed(relist=name in tables).getvalue())
        earlier = ["--earlier", str(tmp_path / "earlier.zip")] if turn % 4 == 0 else []
        try:
            call_command("verify", path, *earlier, stdout=StringIO())
        except (SystemExit, CommandError):
            refused += 1
    assert refused > ROUNDS / 2
