"""What a calculation returns: values, steps, checks and notices."""

import math
import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from apps.engine.messages import Message, plain_number

OPERAND = re.compile(r"\{([^{}]+)\}")


def figure(value: float) -> str:
    """A number as the working shows it: enough digits to follow the arithmetic by hand."""
    size = abs(value)
    return plain_number(value, 1 if size >= 100 else 3 if size >= 1 else 4 if size >= 0.01 else 7)


def percent(utilisation: float | None) -> int | None:
    """Rounded up, so that a check that fails by a hair never shows 100 %."""
    return None if utilisation is None else math.ceil(round(utilisation * 100, 7))


class Step(NamedTuple):
    """One line of working. `formula` names its operands in braces, as in `{d} / 4 · {σ_sd} / {f_bd}`."""

    symbol: str
    title: Message
    formula: str
    operands: Mapping[str, float]
    result: float
    unit: str
    clause: str
    governed: str | None = None
    section: Message | None = None

    @property
    def symbols(self) -> str:
        return OPERAND.sub(r"\1", self.formula)

    @property
    def numbers(self) -> str:
        return OPERAND.sub(lambda name: _operand(self.operands[name[1]]), self.formula)


def _operand(value: float) -> str:
    return f"({figure(value)})" if value < 0 else figure(value)


class Check(NamedTuple):
    """`ok` is None for a check that was not made, and `detail` then says what it needs."""

    id: str
    title: Message
    ok: bool | None
    detail: Message
    clause: str
    utilisation: float | None = None
    remedy: Message | None = None


class Result(NamedTuple):
    values: dict[str, Any]
    steps: list[Step]
    checks: list[Check]
    notices: list[Message]

    @property
    def ok(self) -> bool:
        """No check fails. Checks that were not made are listed as such, and count neither way."""
        return all(check.ok is not False for check in self.checks)

    @property
    def utilisation(self) -> float | None:
        return max((check.utilisation for check in self.checks if check.utilisation is not None), default=None)

    def as_json(self, show: Callable[[Message], Any] = str) -> dict[str, Any]:
        """Plain data. Pass `Message.to_json` to store it, or a translator to show it."""

        def plain(fields: Mapping[str, Any]) -> dict[str, Any]:
            return {name: show(value) if isinstance(value, Message) else value for name, value in fields.items()}

        return {
            "ok": self.ok,
            "values": plain(self.values),
            "checks": [plain(check._asdict()) for check in self.checks],
            "steps": [
                plain(step._asdict() | {"formula": step.symbols, "numbers": step.numbers}) for step in self.steps
            ],
            "notices": [show(notice) for notice in self.notices],
        }
