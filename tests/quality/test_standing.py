"""The lot's rules alone, on whole lots that would take long to install in the database."""

import json
from datetime import UTC, datetime, timedelta
from math import ceil
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.engine.site.sampling import Programme
from apps.quality.sampling import evidence as known
from apps.quality.sampling.standing import Standing

START = datetime(2026, 3, 1, tzinfo=UTC)
LINES = (Path(__file__).parents[1] / "engine/cases/site-rules.jsonl").read_text().splitlines()
CASES = [
    case for case in map(json.loads, LINES) if case["input"]["kind"] == "sampling" and case["input"]["bars"] <= 500
]


def run(programme, bars, failing=(), *, early_after=None):
    """Install the whole lot, then test drawn bars one by one until none is due or the lot stops."""
    lot = known.Evidence(programme, {pk: known.Bar(pk, START) for pk in range(bars)})
    while True:
        standing, position = Standing(lot), len(lot.cuts) + len(lot.tests) + 1
        if ready := standing.block_to_close(early=len(lot.tests) == early_after):
            phase, block = ready
            lot.cuts.append(known.Cut(len(lot.cuts) + 1, phase, block, bars, START, position, [block[0]]))
        elif standing.to_test() and not (standing.held or standing.test_all):
            passed = len(lot.tests) + 1 not in failing
            test = known.Test(str(position), min(standing.to_test()), passed, position, START + timedelta(days=1))
            lot.tests.append(test)
        else:
            return standing


def waits(standing):
    return {standing.wait(bar) for bar in standing.evidence.bars.values()}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_phased_programme_takes_the_tests_of_the_worked_cases(case):
    standing = run(Programme(), case["input"]["bars"], case["input"]["failing_tests"])
    assert len(standing.evidence.tests) == case["values"]["tests"]
    assert standing.held == ("fails" in case)
    assert waits(standing) == ({"lot-held"} if standing.held else {""})


def test_table_2_as_printed_stays_in_phase_2():
    # Three blocks of 10, and 470 bars in blocks of 20.
    assert len(run(Programme(stay_in_phase_two=True), 500).evidence.tests) == 3 + 24


def test_drawing_without_waiting_for_results_takes_blocks_of_ten():
    standing = run(Programme(), 100, early_after=3)
    assert [len(cut.bars) for cut in standing.evidence.cuts] == [10, 10, 10, 20, 10, 10, 10, 10, 10]


@settings(max_examples=25)
@given(bars=st.integers(1, 110), percent=st.sampled_from([2, 7, 10, 25, 33, 60]))
def test_a_fixed_rate_tests_its_share_rounded_up(bars, percent):
    standing = run(Programme(kind="fixed-rate", percent=percent), bars)
    assert len(standing.evidence.tests) == ceil(bars * percent / 100)
    assert waits(standing) == {""}
