import pickle
import tempfile
from collections.abc import Iterable, Iterator
from typing import Any, Self


class Spool:
    """A list on disk, which carries rows from the snapshot to the slow work after it.

    Its file has no name, so nothing else can write to it and a killed process leaves nothing behind.
    """

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115, closed by __exit__

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()

    def keep(self, items: Iterable[Any]) -> Iterator[Any]:
        """Write the items now, and give them back when they are asked for. Read one such run at a time."""
        start, count = self._file.seek(0, 2), 0
        for item in items:
            pickle.dump(item, self._file)
            count += 1
        return self._read(start, count)

    def _read(self, start: int, count: int) -> Iterator[Any]:
        self._file.seek(start)
        for _ in range(count):
            yield pickle.load(self._file)
