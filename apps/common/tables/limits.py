from typing import NamedTuple

from apps.engine.messages import Refused, say

MEGABYTE = 1_000_000
# How far down a sheet its headings may stand, in rows that are not empty.
HEADING_DEPTH = 50
MOST_COLUMNS = 250


class Limits(NamedTuple):
    size_mb: int = 5
    unpacked_mb: int = 40
    rows: int = 20_000

    @property
    def size_bytes(self) -> int:
        return self.size_mb * MEGABYTE

    def check_size(self, size: int) -> None:
        if size > self.size_bytes:
            raise Refused(say("The file is larger than {most} MB. Split it.", most=self.size_mb))

    def check_rows(self, rows: int) -> None:
        if rows > self.rows:
            raise Refused(say("The file has more than {most} rows. Split it.", most=self.rows))
