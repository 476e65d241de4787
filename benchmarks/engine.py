"""An anchorage with its input checks and steps, against the bare number from blue-prints 0.0.7.

Both work the same cases in turns, and each keeps its best round of CPU time.
"""

import random
import time
from collections.abc import Callable
from math import isclose, pi
from typing import Any

from blueprints.codes.eurocode.nen_en_1992_1_1_c2_2011.chapter_8_detailing_of_reinforcement_and_prestressing_tendons import (  # noqa: E501
    formula_8_2,
    formula_8_3,
    formula_8_4,
    formula_8_6,
)

from apps.engine.api import BUILT_IN, calculate

CASES, ROUNDS = 2000, 40
# The classes in which EN 1992-1-1, (8.2), gives exactly the bond of the mortar's table.
FCTK_MPA = {"C25/30": 1.8, "C30/37": 2.0}


def schedule() -> list[dict[str, Any]]:
    """No two cases share a force or a cover."""
    draw = random.Random(1)
    return [
        {
            "kind": "anchorage",
            "source": "sto-041",
            "mortar": draw.choice(["fis-em", "fis-v", "fis-sb"]),
            "concrete": draw.choice(list(FCTK_MPA)),
            "diameter_mm": (d := draw.choice([8, 10, 12, 14, 16, 20, 25])),
            "force_kn": draw.uniform(0.05, 0.34) * d**2,
            "cover_mm": draw.uniform(40, 150),
        }
        for _ in range(CASES)
    ]


def holdfast(case: dict[str, Any]) -> float:
    return calculate(case).values["lbd_mm"]


def holdfast_afresh(case: dict[str, Any]) -> float:
    """As if no bar had been seen before."""
    BUILT_IN.product(case["source"], case["mortar"]).memo.clear()
    return holdfast(case)


def blueprints(case: dict[str, Any]) -> float:
    d = case["diameter_mm"]
    f_bd = formula_8_2.Form8Dot2UltimateBondStress(1, 1, FCTK_MPA[case["concrete"]] / 1.5)
    basic = formula_8_3.Form8Dot3RequiredAnchorageLength(d, 1000 * case["force_kn"] / (pi * d**2 / 4), f_bd)
    minimum = formula_8_6.Form8Dot6MinimumTensionAnchorage(d / 4 * 500 / 1.15 / f_bd, d)
    alpha2 = min(max(1 - 0.15 * (case["cover_mm"] - d) / d, 0.7), 1)
    return formula_8_4.Form8Dot4DesignAnchorageLength(1, alpha2, 1, 1, 1, basic, minimum)


def microseconds(work: Callable[[dict[str, Any]], float], cases: list[dict[str, Any]]) -> float:
    start = time.process_time()
    for case in cases:
        work(case)
    return (time.process_time() - start) / len(cases) * 1e6


def main() -> None:
    cases = schedule()
    assert all(isclose(holdfast(case), blueprints(case)) for case in cases), "the two disagree"
    rivals = {"blue-prints, the number": blueprints, "Holdfast": holdfast, "Holdfast, every bar new": holdfast_afresh}
    rounds = [[microseconds(work, cases) for work in rivals.values()] for _ in range(ROUNDS)]
    best = [min(times) for times in zip(*rounds, strict=True)]
    for name, time_us in zip(rivals, best, strict=True):
        print(f"{name:26}{time_us:6.1f} µs  {time_us / best[0]:5.2f} ×")


if __name__ == "__main__":
    main()
