"""The notepad on which a method calculates, so that the working and the result come from the same numbers."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from apps.engine.messages import Message, say
from apps.engine.results import Check, Result, Step

# Absorbs floating-point dust only, as when a force is exactly the bar's own resistance.
TOLERANCE = 1e-9
SHORTFALL = say("needs {needs} {unit}, has {has} {unit}").template
RATIO = say("{needs:.3f} against a limit of {has}").template

# A named tuple's own constructor is a Python function. Going round it keeps the working cheap enough to always have.
_new = tuple.__new__


def within(needs: float, has: float) -> bool:
    return needs <= has + TOLERANCE * abs(has)


@lru_cache(maxsize=1024)
def _worded(function: str, chosen: str, *formulas: str) -> tuple[str, str]:
    return f"{function}({'; '.join(formulas)})", chosen.replace("{", "").replace("}", "")


class Working:
    __slots__ = ("checks", "notices", "section", "steps", "values")

    def __init__(self) -> None:
        self.values: dict[str, Any] = {}
        self.steps: list[Step] = []
        self.checks: list[Check] = []
        self.notices: list[Message] = []
        self.section: Message | None = None

    def step(
        self,
        symbol: str,
        title: Message,
        result: float,
        formula: str = "",
        operands: Mapping[str, float] | None = None,
        *,
        unit: str = "",
        clause: str,
    ) -> float:
        """Note a result with its formula. A figure read from a table has none."""
        self.steps.append(
            _new(Step, (symbol, title, formula, operands or {}, result, unit, clause, None, self.section))
        )
        return result

    def greatest(
        self,
        symbol: str,
        title: Message,
        limits: Mapping[str, float],
        operands: Mapping[str, float],
        *,
        unit: str = "",
        clause: str,
    ) -> float:
        """Note the greatest of several limits, each keyed by its formula, and which of them governed."""
        return self._choose("max", max(limits.values()), symbol, title, limits, operands, unit, clause)

    def least(
        self,
        symbol: str,
        title: Message,
        limits: Mapping[str, float],
        operands: Mapping[str, float],
        *,
        unit: str = "",
        clause: str,
    ) -> float:
        return self._choose("min", min(limits.values()), symbol, title, limits, operands, unit, clause)

    def _choose(
        self,
        function: str,
        result: float,
        symbol: str,
        title: Message,
        limits: Mapping[str, float],
        operands: Mapping[str, float],
        unit: str,
        clause: str,
    ) -> float:
        if len(limits) == 1:
            return self.step(symbol, title, result, next(iter(limits)), operands, unit=unit, clause=clause)
        for chosen, limit in limits.items():  # noqa: B007
            if limit == result:
                break
        formula, governed = _worded(function, chosen, *limits)
        self.steps.append(_new(Step, (symbol, title, formula, operands, result, unit, clause, governed, self.section)))
        return result

    def check(
        self, check_id: str, title: Message, *, needs: float, has: float, unit: str = "", clause: str, remedy: Message
    ) -> bool:
        """Check that `needs` is at most `has`. With nothing to set against the need, it fails without a utilisation."""
        ok = needs <= has or within(needs, has)
        detail = _new(Message, (SHORTFALL if unit else RATIO, {"needs": needs, "has": has, "unit": unit}))
        utilisation = needs / has if has > 0 else None
        self.checks.append(_new(Check, (check_id, title, ok, detail, clause, utilisation, None if ok else remedy)))
        return ok

    def not_made(self, check_id: str, title: Message, *, why: Message, clause: str) -> None:
        self.checks.append(_new(Check, (check_id, title, None, why, clause, None, None)))

    def notice(self, message: Message) -> None:
        if message not in self.notices:
            self.notices.append(message)

    def result(self) -> Result:
        return _new(Result, (self.values, self.steps, self.checks, self.notices))
