"""Redoes a result's printed formulas, as an engineer would on a calculator."""

import json
import math
import re

import pytest

from apps.engine.results import OPERAND

NAMES = {"min": min, "max": max, "abs": abs, "sqrt": math.sqrt, "pi": math.pi}


def redo(step):
    text = OPERAND.sub(lambda name: f"({step.operands[name[1]]!r})", step.formula)
    for printed, python in (("sin 45°", "sqrt(0.5)"), ("·", "*"), ("−", "-"), (";", ","), ("²", "**2"), ("^", "**")):
        text = text.replace(printed, python)
    text = re.sub(r"\|(.*)\|", r"abs(\1)", text).replace("π", "pi").replace("√", "sqrt")
    return eval(text, {"__builtins__": NAMES})


def assert_sound(result):
    """Every number is finite, every sentence renders, and every formula gives the result printed beside it."""
    json.dumps(result.as_json(), allow_nan=False)
    for step in result.steps:
        if step.formula:
            assert redo(step) == pytest.approx(step.result, rel=1e-6, abs=1e-6), step
    for check in result.checks:
        assert (check.remedy is not None) == (check.ok is False), check


def verdicts(result):
    return {check.id: check.ok for check in result.checks}


def failing(result):
    return {check.id for check in result.checks if check.ok is False}


def notices(result):
    return " ".join(map(str, result.notices))
