"""A frame node with its strut-and-tie model."""

from typing import NamedTuple

from apps.engine.drawing import marks
from apps.engine.drawing.bars import Bar, bar_key
from apps.engine.drawing.canvas import BLUE, INK, MORTAR, NEW_CONCRETE, OUTLINE, RED, THIN, Canvas, Pen
from apps.engine.drawing.marks import mm
from apps.engine.messages import say

STRUT: Pen = {"stroke": RED, "stroke-width": 1.8, "stroke-dasharray": "7 4"}
CAST_IN: Pen = {"stroke": BLUE, "stroke-width": 2.6}
LEFT, RIGHT = 72, 366


class Node(NamedTuple):
    bar: Bar
    z1_mm: float
    z_mm: float
    z0_mm: float
    cs_mm: float
    lb1_mm: float
    thickness_mm: float | None


def draw_node(canvas: Canvas, node: Node) -> None:
    """The faces of the members are not inputs: they are drawn c_s outside the chords."""
    depth_mm, cs_mm = node.bar.depth_mm, node.cs_mm
    thickness_mm = max(node.thickness_mm or 0, node.z_mm + 2 * cs_mm, depth_mm + cs_mm / 2)
    scale = min(190 / thickness_mm, 150 / (node.z1_mm + 2 * cs_mm))
    marks.heading(canvas, say("Section through the node"), scale)
    crown = canvas.top + 48
    top = crown + 66
    bottom, steel, tip = (top + length_mm * scale for length_mm in (thickness_mm, cs_mm, depth_mm))
    chord, pivot = steel + node.z_mm * scale, steel + node.z0_mm * scale
    tie, post = ((LEFT + RIGHT + side * node.z1_mm * scale) / 2 for side in (-1, 1))
    near, far = tie - max(cs_mm * scale, 6), post + max(cs_mm * scale, 6)

    marks.concrete(canvas, LEFT, top, RIGHT, bottom)
    canvas.box(near, crown, far, top, {"fill": NEW_CONCRETE})
    canvas.line([(LEFT, top), (near, top), (near, crown)], OUTLINE)
    canvas.line([(RIGHT, top), (far, top), (far, crown)], OUTLINE)
    canvas.line([(LEFT, bottom), (RIGHT, bottom)], OUTLINE)
    marks.joint(canvas, (near, top), (far, top))
    marks.break_line(canvas, (near, crown), (far, crown))
    for x in (LEFT, RIGHT):
        marks.break_line(canvas, (x, top), (x, bottom))
    for y in (steel, chord):
        canvas.line([(LEFT, y), (RIGHT, y)], CAST_IN)
    canvas.line([(tie, pivot), (post, steel), (post, crown + 6)], STRUT)
    thickness = max(node.bar.diameter_mm * scale, 3)
    canvas.box(tie - thickness / 2 - 2, top, tie + thickness / 2 + 2, tip, {**THIN, "fill": MORTAR})
    canvas.box(tie - thickness / 2, crown, tie + thickness / 2, tip, {"fill": INK})
    for point in ((tie, pivot), (post, steel)):
        canvas.circle(point, 3.5, {"stroke": RED, "stroke-width": 1.5, "fill": "#fff"})

    marks.arrow(canvas, (tie, crown), (tie, crown - 40), INK)
    canvas.symbol((tie - 9, crown - 26), "F_s1", anchor="end")
    canvas.symbol((LEFT + 22, top - 9), "F_s2", colour=BLUE)
    canvas.symbol(((tie + post) / 2, top - 9), "F_s0", colour=BLUE)
    canvas.symbol((RIGHT - 22, bottom + 17), "F_s3", colour=BLUE)
    marks.across(canvas, (tie, crown), (post, crown), crown - 14, f"z_1 = {mm(node.z1_mm)}")
    bonded = max(tip - node.lb1_mm * scale, top)
    marks.upright(canvas, (tie, bonded), (tie, tip), LEFT - 16, f"l_b1 = {mm(node.lb1_mm)}")
    marks.upright(canvas, (LEFT, top), (LEFT, tip), LEFT - 44, f"l_v = {marks.depth_figure(depth_mm)}")
    marks.upright(canvas, (RIGHT, steel), (tie, pivot), RIGHT + 30, f"z_0 = {mm(node.z0_mm)}")
    marks.upright(canvas, (RIGHT, steel), (RIGHT, chord), RIGHT + 58, f"z = {mm(node.z_mm)}")
    canvas.top = bottom + 32

    entries = bar_key(node.bar)
    if not node.bar.diameter_mm:
        entries[2] = entries[2][0], say("New bar")
    entries += [(marks.stroke_swatch(CAST_IN), say("Cast-in bar")), (marks.stroke_swatch(STRUT), say("Concrete strut"))]
    marks.key(canvas, entries)
