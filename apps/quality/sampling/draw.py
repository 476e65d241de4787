"""The random draw, in a form that anyone can repeat with `sha256sum`."""

import hashlib
import secrets
from collections.abc import Iterable


def new_seed() -> str:
    return secrets.token_hex(16)


def ticket(seed: str, anchor: int) -> str:
    return hashlib.sha256(f"{seed}:{anchor}".encode()).hexdigest()


def winner(seed: str, candidates: Iterable[int]) -> int:
    """The candidate with the lowest ticket. Their order does not matter."""
    return min(candidates, key=lambda anchor: ticket(seed, anchor))
