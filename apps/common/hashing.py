"""The hash chain's arithmetic. It needs no database, so a dossier can be checked anywhere."""

import hashlib
import json
from typing import IO, Any

SETTLED = {str, int, bool, type(None)}
CANONICAL = json.JSONEncoder(sort_keys=True, separators=(",", ":"), allow_nan=False)


def settled(value: Any) -> Any:
    """JSON in the one form that every database gives back unchanged: a whole number is an integer."""
    if isinstance(value, dict):
        return {key: item if type(item) in SETTLED else settled(item) for key, item in value.items()}
    if isinstance(value, float):
        return int(value) if value.is_integer() else value
    if isinstance(value, list | tuple):
        return [item if type(item) in SETTLED else settled(item) for item in value]
    return value


def canonical(value: Any) -> bytes:
    return CANONICAL.encode(value).encode()


def content_digest(content: Any) -> str:
    return hashlib.sha256(canonical(content)).hexdigest()


def file_digest(file: IO[bytes]) -> str:
    digest = hashlib.sha256()
    file.seek(0)
    while chunk := file.read(2**20):
        digest.update(chunk)
    return digest.hexdigest()


def link_digest(previous: str, content: dict[str, Any]) -> str:
    """The digest of a link, from that of the link before it. The first link follows the empty string."""
    return joined_digest(previous, content.get("anchor"), content_digest(content))


def joined_digest(previous: str, anchor: int | None, content_sha256: str) -> str:
    """A dossier of some sheets can withhold a link's content, and still show that it is about none of their anchors."""
    return hashlib.sha256(f"{previous}:{'' if anchor is None else anchor}:{content_sha256}".encode()).hexdigest()
