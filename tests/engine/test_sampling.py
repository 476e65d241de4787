import pytest
from hypothesis import given
from hypothesis import strategies as st

from apps.engine.api import calculate
from apps.engine.site.sampling import Block, Programme, lot_sizes, plan

PHASED = Programme()
FIXED = Programme(kind="fixed-rate")
PHASE_1, PHASE_2 = [Block(10, 1, True)] * 3, [Block(20, 2, True)] * 3


def cut(programme, planned, outcomes=()):
    blocks, outcomes = [], iter(outcomes)
    while (now := plan(programme, planned, blocks)).next_size:
        blocks.append(Block(now.next_size, now.phase, next(outcomes, True)))
    return blocks


def test_passes_widen_the_blocks():
    assert [block.size for block in cut(PHASED, 200)] == [10, 10, 10, 20, 20, 20, 50, 50, 10]


def test_the_printed_reading_stays_in_phase_two():
    assert [block.size for block in cut(Programme(stay_in_phase_two=True), 140)] == [10] * 3 + [20] * 5 + [10]


def test_more_than_500_bars_make_several_lots():
    assert (lot_sizes(PHASED, 1200), lot_sizes(PHASED, 500), lot_sizes(FIXED, 1200)) == ([500, 500, 200], [500], [1200])


def test_a_test_that_has_not_come_back_earns_nothing():
    blocks = [Block(10, 1, True), Block(10, 1), Block(10, 1, True), Block(10, 1, True)]
    assert plan(PHASED, 200, blocks)[:2] == (1, 10)
    blocks[1] = Block(10, 1, True)
    assert plan(PHASED, 200, blocks)[:2] == (2, 20)


def test_a_late_failure_sends_the_lot_back_and_wide_blocks_cut_meanwhile_earn_nothing():
    now = plan(PHASED, 500, [*PHASE_1, Block(20, 2, False), *PHASE_2])
    assert (now.phase, now.held) == (1, False)
    assert "sent the lot back" in str(now.why)


def test_two_failures_running_hold_the_lot_even_if_both_blocks_were_wide():
    assert plan(PHASED, 500, [*PHASE_1, Block(20, 2, False), Block(20, 2, False)]).held


def test_a_failure_in_a_block_cut_in_phase_one_holds_the_lot_though_earlier_passes_came_late():
    assert plan(PHASED, 500, [*PHASE_1, Block(10, 1, False)]).held


def test_only_the_engineer_lifts_a_hold():
    failed = Block(10, 1, False)
    assert plan(PHASED, 200, [failed, *PHASE_1])[:3] == (1, 10, True)
    assert plan(PHASED, 200, [failed._replace(released=True), *PHASE_1])[:3] == (2, 20, False)


def test_an_extra_test_counts_only_when_it_fails():
    assert plan(PHASED, 200, [Block(0, 1, True)] * 3).phase == 1
    assert plan(PHASED, 200, [*PHASE_1, Block(0, 2, False)]).phase == 1


def test_a_lot_is_complete_once_every_block_has_its_result():
    assert plan(PHASED, 30, PHASE_1).complete
    assert not plan(PHASED, 31, PHASE_1).complete
    assert not plan(PHASED, 30, [*PHASE_1[:2], Block(10, 1)]).complete


@pytest.mark.parametrize(
    ("bars", "percent", "tests"), [(45, 10, 5), (45, 2, 1), (101, 25, 26), (100, 7, 7), (3, 100, 3)]
)
def test_a_fixed_rate_is_rounded_up(bars, percent, tests):
    assert len(cut(Programme(kind="fixed-rate", percent=percent), bars)) == tests


def test_at_a_fixed_rate_a_failure_calls_for_every_bar_until_the_engineer_rules():
    failed, released = Block(10, 1, False), Block(10, 1, False, released=True)
    assert plan(FIXED, 100, [failed]).test_all
    assert not plan(FIXED, 100, [released]).test_all
    assert plan(FIXED, 100, [released, failed]).test_all


@pytest.mark.parametrize(("failing", "tests", "ok"), [([], 20, True), ([1, 2], 20, True), ([1, 2, 20], 200, False)])
def test_a_tenth_of_the_tests_may_be_allowed_to_fail(failing, tests, ok):
    case = {"kind": "sampling", "bars": 200, "programme": "fixed-rate", "tolerated_percent": 10}
    result = calculate(case | {"failing_tests": failing})
    assert (result.values["tests"], result.ok) == (tests, ok)


@given(st.sampled_from([PHASED, FIXED]), st.integers(1, 500), st.lists(st.sampled_from([True, True, False, None])))
def test_every_bar_is_in_one_block_and_trouble_never_means_fewer_tests(programme, planned, outcomes):
    blocks = cut(programme, planned, outcomes)
    assert sum(block.size for block in blocks) == planned
    assert len(blocks) >= len(cut(programme, planned))
