"""Reading a ZIP file from someone who is not trusted. Nothing is ever unpacked to disk."""

import json
import os
import stat
import struct
import unicodedata
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

MAX_ENTRIES = 500_000
MAX_DIRECTORY_BYTES = 80_000_000
MAX_NAME_LETTERS = 240
MAX_LINE_BYTES = 8_000_000
# A dossier is mostly photos, PDFs and hashes, and packs less than tenfold.
MAX_RATIO = 50
UNPACKED_ALLOWANCE_BYTES = 200_000_000
CHUNK_BYTES = 2**20
END, END_64, LOCATOR_64 = b"PK\x05\x06", b"PK\x06\x06", b"PK\x06\x07"
DAMAGE = (BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OverflowError, OSError, struct.error)


class Unreadable(Exception):
    """The file is not a dossier that can be checked."""


class Damaged(Exception):
    """One entry cannot be read to its end."""


class Archive:
    def __init__(self, file: IO[bytes]) -> None:
        size = file.seek(0, os.SEEK_END)
        _check_directory(file, size)
        try:
            self._zip = ZipFile(file)
        except DAMAGE as error:
            raise Unreadable(f"The ZIP file is damaged: {error}") from None
        self.entries = _entries(self._zip.infolist(), size)

    def chunks(self, name: str) -> Iterator[bytes]:
        with self._open(name) as entry:
            while chunk := entry.read(CHUNK_BYTES):
                yield chunk

    def lines(self, name: str) -> Iterator[bytes]:
        rest = b""
        for chunk in self.chunks(name):
            *whole, rest = (rest + chunk).split(b"\n")
            yield from whole
            if len(rest) > MAX_LINE_BYTES:
                raise Damaged(f"a line is longer than {MAX_LINE_BYTES:,} bytes")
        if rest:
            yield rest

    @contextmanager
    def _open(self, name: str) -> Iterator[IO[bytes]]:
        try:
            with self._zip.open(self.entries[name]) as entry:
                yield entry
        except DAMAGE as error:
            raise Damaged(str(error) or "it ends too soon") from None


def parse(text: bytes) -> Any:
    """JSON with one meaning. With a key given twice, another reader might take the value that was not checked."""
    try:
        return _DECODER.decode(text.decode())
    except RecursionError:
        raise ValueError("it is nested too deeply") from None


def _once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        raise ValueError("a key is given twice")
    return found


_DECODER = json.JSONDecoder(object_pairs_hook=_once_each)


def _check_directory(file: IO[bytes], size: int) -> None:
    """`zipfile` reads the whole directory into memory, so its size is looked at first."""
    file.seek(max(0, size - 66_000))
    tail = file.read()
    end = tail.rfind(END)
    if end < 0 or len(tail) < end + 22:
        raise Unreadable("This is not a ZIP file, or its end is missing.")
    count, length = struct.unpack_from("<HL", tail, end + 10)
    if end >= 20 and tail.startswith(LOCATOR_64, end - 20):
        if end < 76 or not tail.startswith(END_64, end - 76):
            raise Unreadable("The ZIP file is damaged: its directory cannot be found.")
        count, length = struct.unpack_from("<QQ", tail, end - 44)
    if count > MAX_ENTRIES or length > MAX_DIRECTORY_BYTES:
        raise Unreadable(f"The ZIP file's directory is over {MAX_ENTRIES:,} entries or {MAX_DIRECTORY_BYTES:,} bytes.")


def _entries(listed: list[ZipInfo], size: int) -> dict[str, ZipInfo]:
    if len(listed) > MAX_ENTRIES:
        raise Unreadable(f"The ZIP file has more than {MAX_ENTRIES:,} entries.")
    if sum(entry.compress_size for entry in listed) > size:
        raise Unreadable("The ZIP file's entries overlap, or run past its end.")
    if (unpacked := sum(entry.file_size for entry in listed)) > MAX_RATIO * size + UNPACKED_ALLOWANCE_BYTES:
        raise Unreadable(f"The ZIP file would unpack to {unpacked:,} bytes, far more than a dossier of its size.")
    entries, folded = {}, set()
    for entry in listed:
        name = entry.orig_filename
        if fault := _fault(entry):
            raise Unreadable(f"The entry {name[:MAX_NAME_LETTERS]!r} {fault}.")
        # Where case and accents are folded, the second of two such files would overwrite the one that was checked.
        if (key := unicodedata.normalize("NFC", name).casefold().removesuffix("/")) in folded:
            raise Unreadable(f"The ZIP file holds {name!r} twice.")
        folded.add(key)
        # Other programs add entries for folders when a dossier is packed again.
        if entry.file_size or not name.endswith("/"):
            entries[name] = entry
    return entries


def _fault(entry: ZipInfo) -> str | None:
    name = entry.orig_filename
    odd_part = any(not part or part.endswith((".", " ")) for part in name.removesuffix("/").split("/"))
    if odd_part or name != entry.filename or len(name) > MAX_NAME_LETTERS or not name.isprintable():
        return "has an unsafe name"
    if "\\" in name or ":" in name:
        return "has an unsafe name"
    if stat.S_IFMT(entry.external_attr >> 16) not in (0, stat.S_IFREG, stat.S_IFDIR):
        return "is a link or a device"
    if entry.flag_bits & 1:
        return "is encrypted"
    return None if entry.compress_type in (ZIP_STORED, ZIP_DEFLATED) else "is packed by a method other than deflate"
