"""Whatever a phone sends, in whatever order, the judge gives one answer, and errs on the safe side."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

from hypothesis import given, settings
from hypothesis import strategies as st

from apps.engine.api import specify
from apps.engine.site.blockers import BLOCKERS
from apps.engine.site.judge import Entry, Issue, judge
from tests.scene import BAR, sound_data

START = datetime(2026, 3, 1, tzinfo=UTC)
NOW = START + timedelta(hours=60)
SPEC = specify(BAR, {}).spec
ISSUES = [Issue(1, START - timedelta(days=7), SPEC)]
VARIED = {
    "drilled": {"depth_mm": st.sampled_from([300, 460]), "again": st.booleans()},
    "cleaned": {"brushes": st.sampled_from([0, 2]), "again": st.booleans()},
    "injected": {"base_temp_c": st.sampled_from([-9, 6, 20]), "wet": st.booleans()},
    "set": {"mark_flush": st.booleans()},
    "temperature": {"base_temp_c": st.sampled_from([-9, 1, 6, 25])},
    "tested": {"displacement_mm": st.sampled_from([0.1, 9])},
    "torqued": {"torque_nm": st.just(50)},
    "voided": {"step": st.sampled_from(["drilled", "injected", "tested"])},
    "repaired": {},
}


class Registers:
    zone = UTC

    def trained(self, *_):
        return True

    calibrated = has_photo = trained

    def quarantine(self, *_):
        return None

    drawn_ml = quarantine


def entry(name, step, minute, data=None, **rest):
    return Entry(name, step, sound_data(SPEC, step) | (data or {}), START + timedelta(minutes=minute), NOW, **rest)


@st.composite
def histories(draw):
    sound = [entry(step, step, place, author=1) for place, step in enumerate(SPEC.steps)]
    entries = [one for one in sound if draw(st.integers(0, 5))]
    steps = draw(st.lists(st.sampled_from(list(VARIED)), max_size=6))
    names = [*SPEC.steps, *(f"r{place}" for place in range(len(steps)))]
    for place, step in enumerate(steps):
        minute = draw(st.sampled_from([-50_000, 0, 2, 3, 40, 600, 800, 3000, 9000]))
        entries.append(
            entry(
                f"r{place}",
                step,
                minute,
                draw(st.fixed_dictionaries(VARIED[step])),
                offset_s=draw(st.sampled_from([0, 0, 20, -7200, 7200])),
                author=draw(st.integers(1, 2)),
                corrects=draw(st.none() | st.sampled_from(names)),
            )
        )
    return entries


def judged(entries):
    return judge([replace(one) for one in entries], issues=ISSUES, registers=Registers(), now=NOW)


def outline(judgement):
    findings = sorted((found.key, str(found.message), found.holds) for found in judgement.findings)
    return judgement.state, findings, judgement.blockers, judgement.cure and judgement.cure.due_at, judgement.test


@settings(max_examples=300)
@given(histories(), st.randoms())
def test_the_order_of_arrival_changes_nothing(entries, random):
    judgement = judged(entries)
    assert outline(judged(random.sample(entries, len(entries)))) == outline(judgement)
    assert set(judgement.blockers) <= set(BLOCKERS)
    if judgement.state == "cured":
        # No row of the table for 20 °C or colder is shorter than 12 h.
        assert NOW - judgement.cure.injection.time.done >= timedelta(hours=12)
        assert not any(found.holding for found in judgement.findings)


@settings(max_examples=200)
@given(histories(), st.integers(0, 4000), st.floats(-10, 45))
def test_one_more_reading_never_ends_the_cure_sooner(entries, minute, temp_c):
    before = judged(entries).cure
    after = judged([*entries, entry("extra", "temperature", minute, {"base_temp_c": temp_c})]).cure
    if before and after.due_at:
        assert before.due_at is not None
        assert after.due_at >= before.due_at


@given(histories())
def test_a_failed_test_always_holds_until_an_engineer_decides(entries):
    judgement = judged([*entries, entry("failure", "tested", 3000, {"displacement_mm": 9}, corrects="r0")])
    assert (judgement.state, judgement.test) == ("held", "failed")
