"""Which bars of a lot to proof-test (Hilti B 2.11, A12 §3.03).

A lot is cut into blocks in the order of installation, and one bar of each block is tested. A block keeps its size once
it is cut, so a late result changes only the blocks that follow.
"""

from collections.abc import Sequence
from math import ceil
from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from apps.engine.messages import Message, say
from apps.engine.validation import Strict

CLAUSE = "Hilti B 2.11, A12 §3.03"
BLOCK_SIZES = {1: 10, 2: 20, 3: 50}
PASSES_TO_ADVANCE = 3
SMALL_LOT_BELOW = 100
LARGEST_LOT = 500


class Programme(Strict):
    kind: Literal["phased", "fixed-rate"] = "phased"
    # Phased: table 2 as printed, which never reaches phase 3.
    stay_in_phase_two: bool = False
    # Fixed rate: the share of bars to test, and the share of those tests that may fail before all bars are tested.
    percent: Annotated[float, Field(gt=0, le=100)] = 10
    tolerated_percent: Annotated[float, Field(ge=0, le=10)] = 0


class Block(NamedTuple):
    """A block that has been cut. A size of 0 is an extra test: its pass earns nothing, but its failure counts."""

    size: int
    phase: int
    # None until the test has come back. A retest never turns False into True.
    passed: bool | None = None
    # The engineer has ruled on this failure, and lets the programme go on.
    released: bool = False


class Plan(NamedTuple):
    # Always 1 at a fixed rate.
    phase: int
    # 0 once every planned bar is in a block.
    next_size: int
    held: bool
    # Every bar of the lot must be tested, those in earlier blocks too.
    test_all: bool
    why: Message
    # Blocks whose test has not come back.
    pending: int

    @property
    def complete(self) -> bool:
        return not (self.next_size or self.pending or self.held or self.test_all)


def lot_sizes(programme: Programme, bars: int) -> list[int]:
    """The lots that this many bars of one type and diameter make."""
    if programme.kind == "fixed-rate":
        return [bars] if bars else []
    return [min(LARGEST_LOT, bars - first) for first in range(0, bars, LARGEST_LOT)]


def tests_at_fixed_rate(programme: Programme, planned: int) -> int:
    # Rounding first keeps 7 % of 100 from becoming 8 through floating-point dust.
    return max(1, ceil(round(planned * programme.percent / 100, 9)))


def plan(programme: Programme, planned: int, blocks: Sequence[Block]) -> Plan:
    """Where a lot of `planned` bars stands, given its blocks in the order in which they were cut."""
    left = max(0, planned - sum(block.size for block in blocks))
    pending = sum(block.passed is None for block in blocks if block.size)
    if programme.kind == "fixed-rate":
        return _fixed_rate(programme, planned, blocks, left, pending)
    last_phase = 1 if planned < SMALL_LOT_BELOW else 2 if programme.stay_in_phase_two else 3
    phase, passes, held, fell_back = _replay(blocks, last_phase)
    size = BLOCK_SIZES[phase]
    if held:
        why = say("A test failed in phase 1, so the lot is held until the engineer decides.")
    elif last_phase == 1:
        why = say("The lot has fewer than 100 bars, so one bar in every 10 is tested.")
    elif phase == last_phase:
        why = say("Phase {phase}: one bar in every {size} is tested, unless a test fails.", phase=phase, size=size)
    else:
        why = say(
            "Phase {phase}: one bar in every {size} is tested. Passes in a row: {passes} of the 3 for the next phase.",
            phase=phase,
            size=size,
            passes=passes,
        )
    if fell_back and not held:
        why = say("A failed test sent the lot back. {rule}", rule=why)
    return Plan(phase, min(size, left), held, False, why, pending)


def _replay(blocks: Sequence[Block], last_phase: int) -> tuple[int, int, bool, bool]:
    phase, passes, held, fell_back = 1, 0, False, False
    for block in blocks:
        if block.passed is False:
            held |= 1 in (phase, block.phase) and not block.released
            fell_back |= phase > 1
            phase, passes = 1, 0
        elif block.size and block.passed is None:
            # It may yet fail, so the passes on either side of it are not known to be in a row.
            passes = 0
        elif block.size and block.phase == phase and not held:
            passes += 1
            if passes == PASSES_TO_ADVANCE and phase < last_phase:
                phase, passes, fell_back = phase + 1, 0, False
    return phase, passes, held, fell_back


def _fixed_rate(programme: Programme, planned: int, blocks: Sequence[Block], left: int, pending: int) -> Plan:
    tests = tests_at_fixed_rate(programme, planned)
    failures = [block for block in blocks if block.passed is False]
    # Measured against the programme's own tests, so that extra passes cannot dilute a failure.
    too_many = 100 * len(failures) > programme.tolerated_percent * tests
    if too_many and not all(block.released for block in failures):
        why = say(
            "Failed tests: {failures} of {tests}. Every bar of the lot must be tested.",
            failures=len(failures),
            tests=tests,
        )
        return Plan(1, min(1, left), False, True, why, pending)
    tests_left = max(1, tests - sum(block.size > 0 for block in blocks))
    why = say(
        "{percent} % of the bars are tested: {tests} of {planned}.",
        percent=programme.percent,
        tests=tests,
        planned=planned,
    )
    return Plan(1, min(left, max(1, left // tests_left)), False, False, why, pending)
