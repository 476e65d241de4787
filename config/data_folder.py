"""Where an installation keeps its database, files and secrets."""

import os
import tempfile
from collections.abc import Callable
from pathlib import Path


def default_folder(root: Path) -> Path:
    """`data/` in a checkout; the user's data folder for an installed package."""
    if (root / "manage.py").exists():
        return root / "data"
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "holdfast"


def stored_secret(path: Path, make: Callable[[], str]) -> str:
    """The secret in this file, which is made on first use and readable by its owner alone."""
    if not path.exists():
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
            draft.write(make())
            draft.flush()
            # Web, worker and beat may start at once. A link fails if the name is taken, so all end with one secret.
            try:
                os.link(draft.name, path)
            except FileExistsError:
                return path.read_text().strip()
    return path.read_text().strip()
