"""How many proof tests a number of bars takes."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import Field

from apps.engine.catalogue import Catalogue
from apps.engine.inputs import Ask, Case
from apps.engine.messages import Message, say
from apps.engine.methods import Method, Narrowing, Value
from apps.engine.results import Check, Result
from apps.engine.site.sampling import CLAUSE, Block, Programme, lot_sizes, plan, tests_at_fixed_rate
from apps.engine.working import Working

TESTING = say("Testing")
TESTS = say("Tests")
PROGRAMMES = {"phased": say("Phased: 10 %, then 5 %, then 2 %"), "fixed-rate": say("Fixed rate")}


class Sampling(Case):
    bars: Annotated[int, Field(ge=1, le=100_000), Ask(say("Bars of one type and diameter"), TESTING)]
    programme: Annotated[Literal["phased", "fixed-rate"], Ask(say("Programme"), TESTING, choices=PROGRAMMES)] = "phased"
    stay_in_phase_two: Annotated[bool, Ask(say("Never go on to phase 3, as table 2 is printed"), TESTING)] = False
    percent: Annotated[float, Field(gt=0, le=100), Ask(say("Share of the bars to test"), TESTING, "%")] = 10
    tolerated_percent: Annotated[
        float, Field(ge=0, le=10), Ask(say("Share of the tests that may fail before all bars are tested"), TESTING, "%")
    ] = 0
    failing_tests: Annotated[
        list[Annotated[int, Field(ge=1)]],
        Field(max_length=1000),
        Ask(say("Tests that fail"), TESTING, help=say("Their places in the order of testing, counted from 1.")),
    ] = []


def sampling(case: Sampling, _catalogue: Catalogue) -> Result:
    work = Working()
    programme = Programme(
        kind=case.programme, **case.model_dump(include={"stay_in_phase_two", "percent", "tolerated_percent"})
    )
    work.values["lots"] = len(lot_sizes(programme, case.bars))
    tests, trouble = (_phased if case.programme == "phased" else _fixed_rate)(work, programme, case)
    work.values["tests"] = work.step("n", TESTS, tests, clause=CLAUSE)
    detail = trouble or say("No failure holds the lot or calls for testing every bar")
    remedy = say("Replace the bars that failed, and ask the engineer how to go on.") if trouble else None
    work.checks.append(Check("lot", say("Lot"), trouble is None, detail, CLAUSE, None, remedy))
    return work.result()


def _phased(work: Working, programme: Programme, case: Sampling) -> tuple[int, Message | None]:
    work.notice(
        say("Table 1 prints “>99” for the lots that are tested at 10 % throughout. It is read as under 100 bars.")
    )
    if work.values["lots"] > 1:
        work.notice(say("Table 1 ends at 500 bars. More bars make several lots, and each starts in phase 1."))
    if not programme.stay_in_phase_two:
        work.notice(
            say("Table 2 sends phase 2 back to phase 2, so that phase 3 is never reached. It is read as phase 3.")
        )
    tests, failing = 0, set(case.failing_tests)
    for planned in lot_sizes(programme, case.bars):
        blocks: list[Block] = []
        while (now := plan(programme, planned, blocks)).next_size and not now.held:
            tests += 1
            blocks.append(Block(now.next_size, now.phase, tests not in failing))
        if now.held:
            return tests, now.why
    return tests, None


def _fixed_rate(_work: Working, programme: Programme, case: Sampling) -> tuple[int, Message | None]:
    tests = tests_at_fixed_rate(programme, case.bars)
    now = plan(programme, case.bars, [Block(1, 1, False) for test in set(case.failing_tests) if test <= tests])
    return (case.bars, now.why) if now.test_all else (tests, None)


def _narrow(case: Mapping[str, Any], _catalogue: Catalogue) -> Narrowing:
    fixed = case.get("programme") == "fixed-rate"
    return dict.fromkeys(("stay_in_phase_two",) if fixed else ("percent", "tolerated_percent"))


METHOD = Method(
    "sampling",
    say("Number of proof tests"),
    say("How many bars to test under either programme, and what a failure leads to."),
    Sampling,
    sampling,
    example={"kind": "sampling", "bars": 240},
    values={"tests": Value(TESTS, headline=True), "lots": Value(say("Lots"))},
    narrow=_narrow,
    assumptions=(say("A lot holds bars of one type and diameter, in the order of their installation."),),
)
