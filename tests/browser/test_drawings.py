"""The drawings as Chromium lays them out, at a phone's width."""

import pytest

from apps.engine.drawing import draw
from tests.engine.drawing.samples import SAMPLES

CUT_OFF = """() => [...document.querySelectorAll("svg")].flatMap((svg, number) => {
    const frame = svg.getBoundingClientRect();
    return [...svg.querySelectorAll("text, path, circle")].filter((part) => {
        const box = part.getBoundingClientRect();
        return box.left < frame.left - 1 || box.right > frame.right + 1
            || box.top < frame.top - 1 || box.bottom > frame.bottom + 1;
    }).map((part) => [number, part.outerHTML.slice(0, 120)]);
})"""


def wordy(message):
    """Half as long again, in wide letters, as a Russian translation may be."""
    text = str(message)
    return text if len(text) < 9 else f"{text} {'щ' * (len(text) // 2)}"


@pytest.mark.parametrize("show", [str, wordy])
def test_nothing_is_cut_off(browser, show):
    with browser.new_page(viewport={"width": 360, "height": 740}) as page:
        page.set_content("".join(draw(case, show=show) for case in SAMPLES))
        assert page.locator("svg[role=img]").count() == len(SAMPLES)
        assert page.evaluate(CUT_OFF) == []
