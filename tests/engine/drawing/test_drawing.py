import math
import re
from xml.etree import ElementTree

import pytest
import typst
from hypothesis import given

from apps.engine.api import Refused, example
from apps.engine.design.punching import anchor_positions
from apps.engine.drawing import draw
from apps.engine.drawing.canvas import MORTAR
from tests.engine.drawing.samples import PUNCHING, SAMPLES
from tests.engine.punching.columns import columns

SVG = "{http://www.w3.org/2000/svg}"


def texts(svg):
    return ["".join(text.itertext()).replace("\u00a0", " ") for text in ElementTree.fromstring(svg).iter(f"{SVG}text")]


def assert_standalone(svg):
    root = ElementTree.fromstring(svg)
    assert root.find(f"{SVG}title").text
    assert {node.tag.removeprefix(SVG) for node in root.iter()} <= {
        "svg",
        "title",
        "rect",
        "path",
        "circle",
        "text",
        "tspan",
    }
    assert not [name for node in root.iter() for name in node.attrib if name in ("style", "id", "href")]
    assert not re.search(r"\b(nan|inf)\b", svg)
    assert int(root.get("viewBox").split()[3]) < 900


@pytest.mark.parametrize("case", SAMPLES, ids=lambda case: case["kind"])
def test_a_drawing_stands_alone(case):
    assert_standalone(draw(case))


@given(columns())
def test_any_column_can_be_drawn(case):
    assert_standalone(draw(case))


def test_typst_takes_every_drawing(tmp_path):
    for number, case in enumerate(SAMPLES):
        (tmp_path / f"{number}.svg").write_text(draw(case), "utf-8")
    (tmp_path / "all.typ").write_text("".join(f'#image("{number}.svg", height: 5cm)' for number in range(len(SAMPLES))))
    assert typst.compile(str(tmp_path / "all.typ"), ignore_system_fonts=True).startswith(b"%PDF")


def test_a_lap_is_dimensioned_with_the_sheets_depth():
    case = {**example("lap"), "end_cover_mm": 35, "clear_gap_mm": 45, "cover_mm": 85, "existing_cover_mm": 42}
    assert {"lv = 900", "865", "35", "45", "85", "42", "s = 200"} <= set(texts(draw(case, depth_mm=900)))


def test_a_depth_is_never_shown_shorter_than_it_is():
    assert "lv = 301" in texts(draw(example("anchorage"), depth_mm=300.2))


def test_a_slab_is_drawn_for_the_layer_that_it_names():
    assert "New bar Ø12" in texts(draw({**example("slab-lap"), "layer": "bottom"}))


def test_the_plan_shows_each_anchor_to_one_scale():
    case = {**PUNCHING, "position": "edge", "rays": 7, "openings": "D200 @ 900/0"}
    circles = [node for node in ElementTree.fromstring(draw(case)).iter(f"{SVG}circle") if node.get("fill") == MORTAR]
    # The last circle is the sample in the key.
    drawn = [(float(node.get("cx")), -float(node.get("cy"))) for node in circles[:-1]]
    real = [(anchor.x_mm, anchor.y_mm) for anchor in anchor_positions(case)]
    scale = math.dist(drawn[0], drawn[-1]) / math.dist(real[0], real[-1])
    for (x, y), (x_mm, y_mm) in zip(drawn, real, strict=True):
        expected = (x_mm - real[0][0]) * scale, (y_mm - real[0][1]) * scale
        assert (x - drawn[0][0], y - drawn[0][1]) == pytest.approx(expected, abs=0.1)


def test_words_are_translated_and_stay_text():
    svg = draw(example("lap"), show=lambda message: '<b>"&_x')
    assert_standalone(svg)
    assert '<b>"&_x' in texts(svg)
    assert "concrete" not in svg


def test_a_calculation_with_no_shape_has_no_drawing():
    assert draw(example("cure")) is None


def test_a_refused_case_is_not_drawn():
    with pytest.raises(Refused):
        draw({**PUNCHING, "concrete": "B60"})
