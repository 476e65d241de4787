"""The plan of a column with its contours, openings and anchors."""

import math

from apps.engine.design.punching.contours import Contour
from apps.engine.design.punching.layout import Pattern
from apps.engine.design.punching.openings import Opening
from apps.engine.design.punching.slab import Slab
from apps.engine.drawing import marks
from apps.engine.drawing.canvas import (
    AXIS,
    BLUE,
    INK,
    MORTAR,
    MUTED,
    OUTLINE,
    RED,
    THIN,
    WIDTH,
    Canvas,
    Pen,
    Point,
    number,
)
from apps.engine.drawing.marks import mm
from apps.engine.messages import say

INNER: Pen = {"stroke": RED, "stroke-width": 1.8}
OUTER: Pen = {"stroke": BLUE, "stroke-width": 1.8, "stroke-dasharray": "8 4"}
HEAD: Pen = {"stroke": INK, "stroke-width": 1, "fill": MORTAR}
SLAB, SHADOW, COLUMN = "#f3f5f8", "#d5dbe4", "#8b98ab"
ROOM = 340
# Ray numbers any closer than this would run together.
LABEL_ROOM = 17


class Plan:
    def __init__(self, canvas: Canvas, slab: Slab, reach_mm: float) -> None:
        """`reach_mm` is how far beyond the column there is something to show."""
        self.canvas, self.slab = canvas, slab
        half_x, half_y = ((half + reach_mm) * 1.16 for half in (slab.column.reach_x, slab.column.reach_y))
        xs, ys = [-half_x, half_x], [-half_y, half_y]
        # What lies much further off would shrink the anchors to nothing, and shows only by its shadow or its figure.
        most = 2.2 * max(half_x, half_y)
        for opening in slab.openings:
            if max(abs(opening.x_mm), abs(opening.y_mm)) < most:
                spare = 0.08 * most
                xs += [max(min(opening.x_mm + side * (opening.width_mm / 2 + spare), most), -most) for side in (-1, 1)]
                ys += [max(min(opening.y_mm + side * (opening.height_mm / 2 + spare), most), -most) for side in (-1, 1)]
        self.left = -min(slab.edge_x, max(-min(xs), 1.3 * half_x)) if slab.edge_x else min(xs)
        self.low = -min(slab.edge_y, max(-min(ys), 1.3 * half_y)) if slab.edge_y else min(ys)
        self.right, self.high = max(xs), max(ys)
        self.scale = ROOM / max(self.right - self.left, self.high - self.low)
        marks.heading(canvas, say("Plan"), self.scale)
        self.origin = (
            (WIDTH + 10 - (self.right + self.left) * self.scale) / 2,
            canvas.top + 22 + self.high * self.scale,
        )

    def at(self, x_mm: float, y_mm: float) -> Point:
        """A point outside the view is brought to its border."""
        x_mm, y_mm = min(max(x_mm, self.left), self.right), min(max(y_mm, self.low), self.high)
        return self.origin[0] + x_mm * self.scale, self.origin[1] - y_mm * self.scale

    def draw(self, inner: Contour, outer: Contour | None, layout: Pattern | None) -> None:
        canvas, slab = self.canvas, self.slab
        (left, top), (right, bottom) = self.at(self.left, self.high), self.at(self.right, self.low)
        canvas.box(left, top, right, bottom, {"fill": SLAB})
        for shadow in slab.shadows:
            self._shadow(*shadow)
        for opening in slab.openings:
            self._opening(opening)
        for start, end, free in (
            ((left, top), (left, bottom), slab.edge_x == -self.left),
            ((left, bottom), (right, bottom), slab.edge_y == -self.low),
            ((left, top), (right, top), False),
            ((right, top), (right, bottom), False),
        ):
            if free:
                canvas.line([start, end], {**OUTLINE, "stroke-width": 2.4, "stroke-linecap": "square"})
            else:
                marks.break_line(canvas, start, end, at=0.12)
        self._column()
        x, y = self.origin
        canvas.line([(left - 6, y), (right + 10, y)], AXIS)
        canvas.line([(x, bottom + 6), (x, top - 8)], AXIS)
        canvas.symbol((right + 14, y + 4), "x", anchor="start", colour=MUTED)
        canvas.symbol((x, top - 13), "y", colour=MUTED)
        self._contour(inner, INNER)
        if outer and layout:
            self._contour(outer, OUTER)
            self._anchors(layout)
        self._dimensions(left, bottom)
        canvas.top = bottom + 42

    def _border(self, angle: float) -> Point:
        dx, dy = math.cos(angle), math.sin(angle)
        reach = 1 / max(dx / self.right, dx / self.left, dy / self.high, dy / self.low)
        return self.at(reach * dx, reach * dy)

    def _shadow(self, first: float, last: float) -> None:
        corners = [math.atan2(y, x) for x in (self.left, self.right) for y in (self.low, self.high)]
        turns = sorted(turn for corner in corners if (turn := (corner - first) % math.tau) < last - first)
        border = [self._border(first + turn) for turn in (0, *turns, last - first)]
        self.canvas.line([self.origin, *border], {"fill": SHADOW}, closed=True)
        self.canvas.line([border[0], self.origin, border[-1]], THIN)

    def _opening(self, opening: Opening) -> None:
        x, y, width, height, _ = opening
        pen: Pen = {**OUTLINE, "fill": "#fff"}
        (left, top), (right, bottom) = self.at(x - width / 2, y + height / 2), self.at(x + width / 2, y - height / 2)
        if left == right or top == bottom:
            return
        inset = 0.0
        if opening.round:
            turns = [math.tau * step / 48 for step in range(48)]
            rim = [self.at(x + width / 2 * math.cos(turn), y + width / 2 * math.sin(turn)) for turn in turns]
            self.canvas.line(rim, pen, closed=True)
            inset = min(right - left, bottom - top) * 0.146
        else:
            self.canvas.box(left, top, right, bottom, pen)
        self.canvas.line([(left + inset, top + inset), (right - inset, bottom - inset)], THIN)
        self.canvas.line([(left + inset, bottom - inset), (right - inset, top + inset)], THIN)

    def _column(self) -> None:
        column, pen = self.slab.column, {**OUTLINE, "fill": COLUMN}
        if column.radius:
            self.canvas.circle(self.origin, column.radius * self.scale, pen)
        else:
            self.canvas.box(*self.at(-column.half_x, column.half_y), *self.at(column.half_x, -column.half_y), pen)

    def _contour(self, contour: Contour, pen: Pen) -> None:
        commands, last = [], ""
        for piece in contour.pieces:
            start, end = (" ".join(map(number, self.at(*point))) for point in (piece.start, piece.end))
            radius = number(piece.radius * self.scale)
            commands.append("" if start == last else f"M{start}")
            commands.append(f"A{radius} {radius} 0 0 0 {end}" if piece.radius else f"L{end}")
            last = end
        self.canvas.path("".join(commands), pen)

    def _anchors(self, layout: Pattern) -> None:
        canvas, fan = self.canvas, layout.fan
        last_mm = layout.from_face_mm(layout.rows)
        labelled: list[Point] = []
        for ray in fan.live:
            canvas.line([self.at(*fan.point(ray, 0)), self.at(*fan.point(ray, last_mm))], THIN)
            x, y = self._label_place(layout, ray, last_mm + self.slab.case.h0_mm / 2 + 11 / self.scale)
            if all(math.dist((x, y), other) > LABEL_ROOM for other in labelled):
                labelled.append((x, y))
                canvas.symbol((x, y + 4), str(ray), colour=MUTED, size=11)
        radius = max(layout.size.counterbore_mm * self.scale / 2, 2.2)
        for anchor in layout.anchors():
            canvas.circle(self.at(anchor.x_mm, anchor.y_mm), radius, HEAD)

    def _label_place(self, layout: Pattern, ray: int, from_face_mm: float) -> Point:
        x, y = self.at(*layout.fan.point(ray, from_face_mm))
        # Off the axes, which would strike the figure through.
        return x + (8 if abs(x - self.origin[0]) < 1 else 0), y - (8 if abs(y - self.origin[1]) < 1 else 0)

    def _dimensions(self, left: float, bottom: float) -> None:
        canvas, slab, case = self.canvas, self.slab, self.slab.case
        a, b = slab.column.reach_x, slab.column.reach_y
        (near, top), (far, low) = self.at(-a, b), self.at(a, -b)
        label = f"Ø{mm(2 * a)}" if slab.column.radius else mm(2 * a)
        marks.across(canvas, (near, bottom), (far, bottom), bottom + 26, label)
        if not slab.column.radius:
            marks.upright(canvas, (left, top), (left, low), left - 18, mm(2 * b))
        if case.overhang_x_mm:
            label, cut = mm(case.overhang_x_mm), slab.edge_x != -self.left
            marks.across(canvas, (left, bottom), (near, bottom), bottom + 26, label, shortened=cut, spill=-1)
        if case.overhang_y_mm:
            label, cut = mm(case.overhang_y_mm), slab.edge_y != -self.low
            marks.upright(canvas, (left, low), (left, bottom), left - 18, label, shortened=cut, spill=-1)
