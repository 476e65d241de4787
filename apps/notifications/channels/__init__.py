"""The ways out of the outbox. Each module has a `send` that returns only once the far end has taken the message."""

import re


class Undelivered(Exception):
    """The far end did not take a message. `final` means that sending the same again cannot help."""

    def __init__(self, cause: str, *, final: bool = False, wait_s: int = 0) -> None:
        super().__init__(cause)
        self.final = final
        self.wait_s = wait_s


def one_line(text: str, limit: int) -> str:
    """Text that is safe in a header, with no line break or control character."""
    line = " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())
    return line if len(line) <= limit else line[: limit - 1] + "…"


def check_status(status: int, retry_after: str | None, answer: str = "") -> None:
    if 200 <= status < 300:
        return
    wait_s = int(retry_after) if retry_after and re.fullmatch("[0-9]{1,9}", retry_after) else 0
    # These three blame the message itself. Any other answer may pass once someone mends the far end.
    raise Undelivered(f"HTTP {status} {answer}".strip(), final=status in {400, 413, 422}, wait_s=wait_s)
