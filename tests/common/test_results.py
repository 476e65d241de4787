import pytest
from django.template.loader import render_to_string
from django.utils import translation

from apps.common.notation import as_html, formula
from apps.common.results import percent, shown_result
from apps.engine.messages import Message, say
from apps.engine.working import Working


@pytest.mark.parametrize(
    ("text", "html"),
    [
        ("α_2 · l_b,rqd", "α<sub>2</sub> · l<sub>b,rqd</sub>"),
        ("ΔF_s2, then F_s0", "ΔF<sub>s2</sub>, then F<sub>s0</sub>"),
        ("f_ck^(2/3) + x^1.5", "f<sub>ck</sub><sup>2/3</sup> + x<sup>1.5</sup>"),
        ("h_0²", "h<sub>0</sub>²"),
        ("cover_mm <b>", "cover_mm &lt;b&gt;"),
    ],
)
def test_symbols_get_subscripts_and_names_do_not(text, html):
    assert as_html(text) == html


def test_a_formula_takes_the_readers_decimal_mark():
    with translation.override("pl"):
        assert as_html(formula("0.3 · l_y^1.5")) == "0,3 · l<sub>y</sub><sup>1,5</sup>"


@pytest.mark.parametrize(
    ("utilisation", "shown"), [(1.002, 101), (1.0, 100), (1 + 1e-12, 100), (0.07, 7), (None, None)]
)
def test_a_failing_utilisation_never_rounds_to_100(utilisation, shown):
    assert percent(utilisation) == shown


def stored(*, needs=None, not_made=False):
    work = Working()
    work.greatest("l_b,min", say("Least length"), {"10 · {d}": 120, "100": 100}, {"d": 12}, unit="mm", clause="§6.2")
    if needs:
        work.check("cover", say("Cover"), needs=needs, has=50, unit="mm", clause="§8", remedy=say("Move the bar in"))
    if not_made:
        work.not_made("spacing", say("Spacing"), why=say("Needs the spacing"), clause="§8")
    return work.result().as_json(Message.to_json)


@pytest.mark.parametrize(
    ("checks", "tone", "title"),
    [
        ({"needs": 40}, "good", "Passes every check"),
        ({"needs": 40, "not_made": True}, "warn", "Passes the checks that were made"),
        ({"needs": 60, "not_made": True}, "bad", "Fails 1 check"),
        ({"not_made": True}, "info", "Calculated; nothing was checked"),
    ],
)
def test_a_check_that_was_not_made_is_never_called_passed(checks, tone, title):
    verdict = shown_result(stored(**checks))["verdict"]
    assert (verdict["tone"], verdict["title"]) == (tone, title)


def test_a_page_shows_formula_numbers_result_clause_and_remedy():
    page = render_to_string("common/result.html", {"result": stored(needs=60, not_made=True)})
    for part in ("max(10 · d; 100)", "max(10 · 12; 100)", "120\xa0mm", "§6.2", "Governed by 10 · d", "Move the bar in"):
        assert part in page
    assert "Not made" in page
