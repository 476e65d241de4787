"""A draughtsman's marks: dimensions, hatching, break lines, headings and the key."""

import math
from collections.abc import Callable, Sequence

from apps.engine.drawing.canvas import (
    HATCH,
    INK,
    MARGIN,
    MUTED,
    OLD_CONCRETE,
    THIN,
    WIDTH,
    Canvas,
    Pen,
    Point,
    number,
    text_width,
)
from apps.engine.messages import Message, say

LINE_HEIGHT = 17
HATCH_PITCH = 11

# Draws a sample, about 20 units wide, round the point.
Swatch = Callable[[Canvas, Point], None]


def mm(value: float) -> str:
    return f"{value:.0f}"


def depth_figure(value: float) -> str:
    """A depth is never shown shorter than it is."""
    return str(math.ceil(value - 1e-6))


def heading(canvas: Canvas, title: Message, scale: float | None = None) -> None:
    """The name of a view and, where the view is to scale (in units per mm), its scale bar."""
    canvas.top += 14
    if scale:
        decade = 10 ** math.floor(math.log10(70 / scale))
        length_mm = max(step * decade for step in (1, 2, 5) if step * decade * scale <= 70.001)
        right, y = WIDTH - MARGIN, canvas.top - 7
        left = right - length_mm * scale
        canvas.box(left, y, right, y + 4, {"stroke": INK, "stroke-width": 0.7})
        canvas.box(left, y, (left + right) / 2, y + 4, {"fill": INK})
        label = canvas.show(say("{length} mm", length=length_mm))
        canvas.text((left - 6, canvas.top), label, anchor="end", colour=MUTED)
    for line in canvas.wrap(title, WIDTH - 160):
        canvas.text((MARGIN, canvas.top), line, bold=True)
        canvas.top += LINE_HEIGHT
    canvas.top -= 4


def concrete(canvas: Canvas, left: float, top: float, right: float, bottom: float) -> None:
    """Existing concrete, cut. The hatching of neighbouring blocks lines up."""
    canvas.box(left, top, right, bottom, {"fill": OLD_CONCRETE})
    strokes = []
    for step in range(math.ceil((left + top) / HATCH_PITCH), math.ceil((right + bottom) / HATCH_PITCH)):
        total = step * HATCH_PITCH
        low, high = max(left, total - bottom), min(right, total - top)
        strokes.append(f"M{number(low)} {number(total - low)}L{number(high)} {number(total - high)}")
    if strokes:
        canvas.path("".join(strokes), HATCH)


def _along(start: Point, end: Point) -> Callable[[float, float], Point]:
    """Turns a distance along the line from its start, and one across it, into a point."""
    length = math.dist(start, end) or 1
    dx, dy = (end[0] - start[0]) / length, (end[1] - start[1]) / length
    return lambda along, across: (start[0] + along * dx + across * dy, start[1] + along * dy - across * dx)


def break_line(canvas: Canvas, start: Point, end: Point, *, at: float = 0.5, overshoot: float = 4) -> None:
    """The member goes on beyond this line."""
    length, point = math.dist(start, end), _along(start, end)
    kink = [(-5, 0), (-2, 5), (2, -5), (5, 0)] if length > 14 else []
    middle = [point(length * at + along, across) for along, across in kink]
    canvas.line([point(-overshoot, 0), *middle, point(length + overshoot, 0)], THIN)


def joint(canvas: Canvas, start: Point, end: Point) -> None:
    """The roughened face between old and new concrete."""
    length, point = math.dist(start, end), _along(start, end)
    teeth = max(round(length / 4), 1)
    canvas.line(
        [point(length * tooth / teeth, 1.3 if tooth % 2 else -1.3) for tooth in range(teeth + 1)],
        {"stroke": INK, "stroke-width": 1.1},
    )


def dimension(canvas: Canvas, start: Point, end: Point, label: str, *, shortened: bool = False, spill: int = 1) -> None:
    """A dimension line from left to right, or upwards. A label too long for it goes past the end (1) or start (−1)."""
    length, point = math.dist(start, end), _along(start, end)
    if shortened:
        break_line(canvas, start, end)
    else:
        canvas.line([point(-4, 0), point(length + 4, 0)], THIN)
    for along in (0, length):
        canvas.line([point(along - 3, -3), point(along + 3, 3)], {"stroke": INK, "stroke-width": 1.3})
    width, middle = text_width(label), length / 2
    if width > length - 2:
        middle = length + 6 + width / 2 if spill > 0 else -6 - width / 2
        canvas.line([point(0, 0), point(middle + spill * width / 2, 0)], THIN)
    turn = math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))
    canvas.symbol(point(middle, 7 if shortened else 5), label, turn=turn)


def across(
    canvas: Canvas, one: Point, other: Point, y: float, label: str, *, shortened: bool = False, spill: int = 1
) -> None:
    """A level dimension at `y`, with its extension lines from two points."""
    for x, from_y in (one, other):
        canvas.line([(x, from_y + math.copysign(3, y - from_y)), (x, y + math.copysign(4, y - from_y))], THIN)
    left, right = sorted((one[0], other[0]))
    dimension(canvas, (left, y), (right, y), label, shortened=shortened, spill=spill)


def upright(
    canvas: Canvas, one: Point, other: Point, x: float, label: str, *, shortened: bool = False, spill: int = 1
) -> None:
    """An upright dimension at `x`, with its extension lines from two points."""
    for from_x, y in (one, other):
        canvas.line([(from_x + math.copysign(3, x - from_x), y), (x + math.copysign(4, x - from_x), y)], THIN)
    top, bottom = sorted((one[1], other[1]))
    dimension(canvas, (x, bottom), (x, min(top, bottom - 0.1)), label, shortened=shortened, spill=spill)


def arrow(canvas: Canvas, tail: Point, tip: Point, colour: str) -> None:
    length, point = math.dist(tail, tip), _along(tail, tip)
    canvas.line([tail, point(length - 6, 0)], {"stroke": colour, "stroke-width": 1.5})
    canvas.line([tip, point(length - 9, 3.5), point(length - 9, -3.5)], {"fill": colour}, closed=True)


def stroke_swatch(pen: Pen) -> Swatch:
    return lambda canvas, at: canvas.line([(at[0] - 10, at[1]), (at[0] + 10, at[1])], pen)


def fill_swatch(colour: str) -> Swatch:
    return lambda canvas, at: canvas.box(at[0] - 10, at[1] - 5, at[0] + 10, at[1] + 5, {**THIN, "fill": colour})


def concrete_swatch(canvas: Canvas, at: Point) -> None:
    corners = at[0] - 10, at[1] - 5, at[0] + 10, at[1] + 5
    concrete(canvas, *corners)
    canvas.box(*corners, THIN)


def key(canvas: Canvas, entries: Sequence[tuple[Swatch, Message]]) -> None:
    """Entries in two columns, or across both where the words are long."""
    canvas.line([(MARGIN, canvas.top), (WIDTH - MARGIN, canvas.top)], HATCH)
    canvas.top += 3
    half, column = WIDTH / 2 - MARGIN, 0
    for swatch, message in entries:
        lines = canvas.wrap(message, 2 * half - 28)
        wide = len(lines) > 1 or text_width(lines[0]) > half - 28
        if wide or not column:
            canvas.top += LINE_HEIGHT + 2
            column = 0
        left = MARGIN + column * half
        swatch(canvas, (left + 10, canvas.top - 4.5))
        for count, line in enumerate(lines):
            canvas.top += LINE_HEIGHT if count else 0
            canvas.text((left + 28, canvas.top), line)
        column = 0 if wide else 1 - column
    canvas.top += LINE_HEIGHT + 2
    canvas.text((MARGIN, canvas.top), canvas.show(say("Dimensions in mm")), colour=MUTED)
