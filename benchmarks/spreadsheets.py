"""Writing a long export, and reading and calculating a long schedule.

    python -m benchmarks.spreadsheets [ROWS]

Times are CPU time. The peak memory is that of the whole process so far.
"""

import io
import resource
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta
from typing import Any

from django.conf import settings

from apps.common.tables import Limits, Worksheet, write_csv, write_xlsx
from apps.designs.files.schedule import read_schedule
from apps.engine.api import BUILT_IN

RECORD = ["anchor", "sheet", "step", "at", "by", "depth_mm", "volume_ml", "batch"]
CASE = ["name", "kind", "source", "mortar", "concrete", "diameter_mm", "cover_mm", "force_kn"]
CASES = 10_000


def records(count: int) -> Iterator[list[Any]]:
    start = datetime(2026, 1, 1, tzinfo=UTC)
    for n in range(count):
        yield [f"A{n}", n // 500, "injected", start + timedelta(seconds=n), "installer", 370, 50.1, f"B-{n // 40}"]


def measure(title: str, work: Callable[..., Any], *arguments: Any) -> None:
    start = time.process_time()
    work(*arguments)
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    print(f"{title}: {time.process_time() - start:.1f} s, peak {peak_mb:.0f} MB")


def calculate_all(content: bytes) -> None:
    assert all(entry.calculated(BUILT_IN).result for entry in read_schedule(content, BUILT_IN, Limits())[1])


def main(count: int) -> None:
    settings.configure(USE_I18N=False)
    with tempfile.TemporaryFile() as file:
        measure(f"Write {count} rows as CSV", write_csv, file, RECORD, records(count))
    with tempfile.TemporaryFile() as file:
        measure(f"Write {count} rows as XLSX", write_xlsx, file, [Worksheet("Records", RECORD, records(count))])

    cases = [[f"W{n}", "anchorage", "sto-041", "fis-v", "B20", 16, 80, 10 + n % 700 / 10] for n in range(CASES)]
    text, workbook = io.BytesIO(), io.BytesIO()
    write_csv(text, CASE, cases)
    write_xlsx(workbook, [Worksheet("Schedule", CASE, cases)])
    measure(f"Read and calculate {CASES} rows of CSV", calculate_all, text.getvalue())
    measure(f"Read and calculate {CASES} rows of XLSX", calculate_all, workbook.getvalue())


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 300_000)
