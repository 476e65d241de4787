"""A bonded bar along its length and across its row."""

from typing import NamedTuple

from apps.engine.drawing import marks
from apps.engine.drawing.canvas import AXIS, BLUE, INK, MORTAR, NEW_CONCRETE, OUTLINE, THIN, Canvas, Point, number
from apps.engine.drawing.marks import mm
from apps.engine.messages import Message, say, verbatim

JOINT_X = 305
LEFT, RIGHT = 14, 386
LONGEST_HOLE = 245
# A longer distance is drawn at this length, with a break in its dimension line.
LONGEST_COVER = 70


class Lap(NamedTuple):
    end_cover_mm: float
    clear_gap_mm: float
    # Clear, to the cast-in bar.
    cover_mm: float | None


class Bar(NamedTuple):
    mortar: str
    diameter_mm: float
    drill_mm: float | None
    depth_mm: float
    # Clear covers.
    cover_mm: float | None = None
    side_cover_mm: float | None = None
    spacing_mm: float | None = None
    lap: Lap | None = None
    # Dimension the cover to the axis, as the Hilti manual does.
    to_axis: bool = False

    @property
    def hole_mm(self) -> float:
        return self.drill_mm or 1.25 * self.diameter_mm


def draw_bar(canvas: Canvas, bar: Bar) -> None:
    _lengthwise(canvas, bar)
    if bar.spacing_mm or bar.side_cover_mm or (bar.lap and bar.cover_mm):
        _crosswise(canvas, bar)
    entries = bar_key(bar)
    if bar.lap:
        entries.append((marks.stroke_swatch({"stroke": BLUE, "stroke-width": 4}), say("Cast-in bar")))
    marks.key(canvas, entries)


def bar_key(bar: Bar) -> list[tuple[marks.Swatch, Message]]:
    # The hole's diameter is not written: a sheet may choose another drill than the product's first.
    mortar = verbatim(bar.mortar) if bar.mortar else say("Mortar")
    return [
        (marks.concrete_swatch, say("Existing concrete")),
        (marks.fill_swatch(NEW_CONCRETE), say("New concrete")),
        (marks.stroke_swatch({"stroke": INK, "stroke-width": 4}), say("New bar Ø{diameter}", diameter=bar.diameter_mm)),
        (marks.fill_swatch(MORTAR), mortar),
    ]


def _ribbed(canvas: Canvas, left: float, right: float, y: float, thickness: float, colour: str) -> None:
    top, bottom = y - thickness / 2, y + thickness / 2
    canvas.box(left, top, right, bottom, {"fill": colour})
    if thickness >= 5:
        pitch = thickness * 0.8
        starts = [left + pitch * rib for rib in range(1, int((right - left) / pitch))]
        ribs = "".join(f"M{number(x)} {number(top)}L{number(x - pitch / 2)} {number(bottom)}" for x in starts)
        canvas.path(ribs, {"stroke": "#fff", "stroke-width": 0.8, "stroke-opacity": 0.45})


def _lengthwise(canvas: Canvas, bar: Bar) -> None:
    """A lap is cut in the plane of its two bars, which shows their gap but no cover."""
    scale = min(LONGEST_HOLE / bar.depth_mm, 22 / bar.diameter_mm)
    marks.heading(canvas, say("Along the lap") if bar.lap else say("Along the bar"), scale)
    thickness = max(bar.diameter_mm * scale, 2.4)
    hole = max(bar.hole_mm * scale, thickness + 3.6)
    top, tip = canvas.top + (34 if bar.lap else 18), JOINT_X - bar.depth_mm * scale
    cover_mm = None if bar.lap else bar.cover_mm
    clear_mm = bar.lap.clear_gap_mm if bar.lap else cover_mm
    clear = 44 if clear_mm is None else max(min(clear_mm * scale, LONGEST_COVER), (hole - thickness) / 2)
    shortened = clear_mm is not None and clear_mm * scale > LONGEST_COVER
    upper = top + 30 + thickness if bar.lap else top
    y = upper + clear + thickness / 2
    bottom = y + hole / 2 + (30 if bar.lap else 48)

    marks.concrete(canvas, LEFT, top, JOINT_X, bottom)
    canvas.box(JOINT_X, top, RIGHT, bottom, {"fill": NEW_CONCRETE})
    marks.break_line(canvas, (LEFT, top), (LEFT, bottom), at=0.8)
    marks.break_line(canvas, (RIGHT, top), (RIGHT, bottom), at=0.8)
    marks.break_line(canvas, (LEFT, bottom), (RIGHT, bottom), at=0.9)
    if cover_mm is None:
        marks.break_line(canvas, (LEFT, top), (RIGHT, top), at=0.9)
    else:
        canvas.line([(LEFT, top), (RIGHT, top)], OUTLINE)
    marks.joint(canvas, (JOINT_X, top), (JOINT_X, bottom))
    canvas.box(tip, y - hole / 2, JOINT_X, y + hole / 2, {**THIN, "fill": MORTAR})
    canvas.line([(tip - 12, y), (tip, y)], AXIS)
    _ribbed(canvas, tip + 0.5, RIGHT, y, thickness, INK)

    if bar.lap:
        end, cast_y = max(JOINT_X - bar.lap.end_cover_mm * scale, tip), upper - thickness / 2
        _ribbed(canvas, LEFT, end, cast_y, thickness, BLUE)
        label = marks.depth_figure(bar.depth_mm - bar.lap.end_cover_mm)
        marks.across(canvas, (tip, y - hole / 2), (end, cast_y - thickness / 2), top - 14, label, spill=-1)
        if bar.lap.end_cover_mm:
            marks.across(canvas, (end, top), (JOINT_X, top), top - 14, mm(bar.lap.end_cover_mm))
    if clear_mm:
        to_axis = bar.to_axis and not bar.lap
        label = f"c_s = {mm(clear_mm + bar.diameter_mm / 2)}" if to_axis else mm(clear_mm)
        start, face = (end if bar.lap else RIGHT, upper), (RIGHT, y if to_axis else y - thickness / 2)
        marks.upright(canvas, start, face, RIGHT + 34, label, shortened=shortened, spill=-1)
    label = f"l_v = {marks.depth_figure(bar.depth_mm)}"
    marks.across(canvas, (tip, y + hole / 2), (JOINT_X, bottom), bottom + 28, label)
    canvas.top = bottom + 44


def _crosswise(canvas: Canvas, bar: Bar) -> None:
    """Three bars of the row, seen from the joint."""
    d, lap = bar.diameter_mm, bar.lap
    pitch_mm = bar.spacing_mm or 0
    scale = min(14 / d, 95 / pitch_mm if pitch_mm else 1)
    marks.heading(canvas, say("Across the bars"), scale)
    radius = max(d * scale / 2, 2)
    left, right, top = 58, RIGHT - 18, canvas.top + 12

    def inset(cover_mm: float | None) -> float:
        return 40 if cover_mm is None else max(min(cover_mm * scale, LONGEST_COVER), 2.5) + radius

    def shortened(cover_mm: float) -> bool:
        return cover_mm * scale > LONGEST_COVER

    count = 3 if pitch_mm else 1
    first = (
        left + inset(bar.side_cover_mm) if bar.side_cover_mm else (left + right) / 2 - pitch_mm * scale * (count // 2)
    )
    xs = [first + place * pitch_mm * scale for place in range(count)]
    y = top + inset(bar.cover_mm)
    cast_y = top + inset(lap.cover_mm) if lap and lap.cover_mm else y
    bottom = max(y, cast_y) + 32
    marks.concrete(canvas, left, top, right, bottom)
    sides: list[tuple[Point, Point, float | None]] = [
        ((left, top), (right, top), bar.cover_mm),
        ((left, top), (left, bottom), bar.side_cover_mm),
        ((right, top), (right, bottom), None),
        ((left, bottom), (right, bottom), None),
    ]
    for start, end, cover_mm in sides:
        if cover_mm:
            canvas.line([start, end], OUTLINE)
        else:
            marks.break_line(canvas, start, end, at=0.92 if start[1] == end[1] else 0.8)

    hole = max(bar.hole_mm * scale / 2, radius + 1.8)
    beside = 0.0
    if lap:
        apart = max((lap.clear_gap_mm + d) * scale, hole + radius)
        beside = min(max(apart**2 - (y - cast_y) ** 2, 0) ** 0.5, right - xs[-1] - radius - 4)
    for x in xs:
        canvas.circle((x, y), hole, {**THIN, "fill": MORTAR})
        canvas.circle((x, y), radius, {"fill": INK})
        if lap:
            canvas.circle((x + beside, cast_y), radius - 0.5, {"stroke": BLUE, "stroke-width": 2, "fill": "#fff"})

    def cover(cover_mm: float, bar_at: Point, edge_x: float, line_x: float) -> None:
        label = f"c_s = {mm(cover_mm + d / 2)}" if bar.to_axis else mm(cover_mm)
        level = bar_at[0], bar_at[1] - (0 if bar.to_axis else radius)
        marks.upright(canvas, (edge_x, top), level, line_x, label, shortened=shortened(cover_mm), spill=-1)

    if bar.cover_mm and (lap or not bar.to_axis):
        cover(bar.cover_mm, (xs[0], y), left, left - 18)
    if lap and lap.cover_mm:
        cover(lap.cover_mm, (xs[-1] + beside, cast_y), right, right + 34)
    if bar.side_cover_mm:
        face, label = (xs[0] - radius, y), mm(bar.side_cover_mm)
        marks.across(canvas, (left, bottom), face, bottom + 26, label, shortened=shortened(bar.side_cover_mm), spill=-1)
    if pitch_mm:
        marks.across(canvas, (xs[1], y + hole), (xs[2], y + hole), bottom + 26, f"s = {mm(pitch_mm)}")
    canvas.top = bottom + 44
