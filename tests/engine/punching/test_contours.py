"""The exact contours against the standard's figures, and against a contour cut into many small straight pieces."""

import math
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from apps.engine.api import Refused
from apps.engine.design.punching.contours import Outline, contour
from apps.engine.design.punching.openings import Opening, read_openings


@pytest.mark.parametrize(
    ("pieces", "printed"),
    [
        (Outline(292, 292, 0).pieces(200), (1568, 137.6, 124_343, 344_171)),  # example 1, which prints 138
        (Outline(415, 415, 0).pieces(200, 200), (1230, 261, 105_120, 105_120)),  # example 2, u1
    ],
)
def test_the_section_figures_are_those_of_the_examples(pieces, printed):
    found = contour(pieces)
    assert (found.length_mm, found.ex_mm, found.wx_mm2, found.wy_mm2) == pytest.approx(printed, rel=0.002)


def test_a_circle_has_its_textbook_figures():
    circle = Outline(0, 0, 300)
    assert contour(circle.pieces())[1:] == pytest.approx((600 * math.pi, 0, 0, math.pi * 300**2, math.pi * 300**2))
    assert contour(circle.pieces(100)).wy_mm2 == pytest.approx(math.pi * 300**2 / 2 + 2 * 100 * 300)
    assert circle.area() == pytest.approx(math.pi * 300**2)
    assert circle.area(100) == pytest.approx(math.pi * 300**2 / 2 + 100 * 600)
    assert circle.area(100, 50) == pytest.approx(math.pi * 300**2 / 4 + 150 * 300 + 100 * 50)


def sampled(outline, edge_x, edge_y, steps=1500):
    """(x, y, length) of short chords, found by bisecting along rays rather than by lines and arcs."""
    p, q, r = outline

    def inside(x, y):
        dx = max((x if edge_x else abs(x)) - p, 0)
        dy = max((y if edge_y else abs(y)) - q, 0)
        return math.hypot(dx, dy) <= r

    first = math.atan2(-edge_y, p + r) if edge_y else math.atan2(-q - r, -edge_x) if edge_x else 0
    last = math.atan2(q + r, -edge_x) if edge_x else math.tau
    points = []
    for step in range(steps + 1):
        angle, low, high = first + (last - first) * step / steps, 0, 5000
        while high - low > 1e-3:
            middle = (low + high) / 2
            low, high = (middle, high) if inside(middle * math.cos(angle), middle * math.sin(angle)) else (low, middle)
        points.append((low * math.cos(angle), low * math.sin(angle)))
    return [((a[0] + b[0]) / 2, (a[1] + b[1]) / 2, math.dist(a, b)) for a, b in pairwise(points)]


@pytest.mark.parametrize(
    "outline", [Outline(300, 500, 0), Outline(0, 0, 600), Outline(250, 0, 500), Outline(0, 250, 500)]
)
@pytest.mark.parametrize("edges", [(None, None), (400, None), (400, 300)])
def test_shadows_cut_a_contour_as_sampling_does(outline, edges):
    shadows = [(-0.3, 0.2), (0.1, 0.5), (1.2, 1.7), (2.9, 3.5)]
    kept = [
        (x, y, length)
        for x, y, length in sampled(outline, *edges)
        if not any((math.atan2(y, x) - low) % math.tau < high - low for low, high in shadows)
    ]
    total = sum(length for *_, length in kept)
    found = contour(outline.pieces(*edges), shadows)
    assert found.length_mm == pytest.approx(total, rel=0.005)
    for axis, offset, modulus in ((0, found.ex_mm, found.wx_mm2), (1, found.ey_mm, found.wy_mm2)):
        centroid = sum(chord[axis] * chord[2] for chord in kept) / total
        inertia = sum((chord[axis] - centroid) ** 2 * chord[2] for chord in kept)
        assert offset == pytest.approx(centroid, abs=3)
        assert modulus == pytest.approx(inertia / max(abs(chord[axis] - centroid) for chord in kept), rel=0.01)


@given(st.floats(-math.pi, math.pi))
def test_a_round_opening_shadows_the_same_angle_from_any_side(angle):
    first, last = Opening(1000 * math.cos(angle), 1000 * math.sin(angle), 1000, 1000, round=True).shadow()
    assert contour(Outline(0, 0, 300).pieces(), [(first, last)]).length_mm == pytest.approx(500 * math.pi)


@pytest.mark.parametrize(
    "text",
    [
        "300x400 @ 900/-200; D150 @ 0/700",
        " 300 × 400 at (900, −200) | Ø150@0,+700; ",
        "300Х400@900/-200\nф 150 @ 0 / 700",
    ],
)
def test_openings_are_read_however_they_are_typed(text):
    assert read_openings(text) == [Opening(900, -200, 300, 400), Opening(0, 700, 150, 150, round=True)]


@pytest.mark.parametrize("text", ["300x400", "300x400 @ 900,5/200", "0x400 @ 900/0", "hole", "D1@900/0;" * 13])
def test_an_opening_is_never_guessed(text):
    with pytest.raises(Refused) as refusal:
        read_openings(text)
    assert refusal.value.field == "openings"
