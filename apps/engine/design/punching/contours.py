"""Control contours as exact lines and arcs, anticlockwise round the centre of the column."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

Point = tuple[float, float]
Shadow = tuple[float, float]
DUST = 1e-9


class Piece(NamedTuple):
    """A line, or with a radius an arc within one quadrant, so that its ends are its extreme points."""

    start: Point
    end: Point
    centre: Point = (0, 0)
    radius: float = 0

    def _arc_angles(self) -> tuple[float, float]:
        first, last = (math.atan2(y - self.centre[1], x - self.centre[0]) for x, y in (self.start, self.end))
        return first, first + math.remainder(last - first, math.tau)

    def moments(self) -> tuple[float, float, float, float, float]:
        """The integrals of 1, x, y, x² and y² along the piece."""
        (x1, y1), (x2, y2) = self.start, self.end
        if not self.radius:
            length = math.dist(self.start, self.end)
            xx, yy = (x1 * x1 + x1 * x2 + x2 * x2) / 3, (y1 * y1 + y1 * y2 + y2 * y2) / 3
            return length, length * (x1 + x2) / 2, length * (y1 + y2) / 2, length * xx, length * yy
        (cx, cy), r, (first, last) = self.centre, self.radius, self._arc_angles()
        length, along_x, along_y = r * (last - first), r * (y2 - y1), r * (x1 - x2)
        swing = r**3 * (math.sin(2 * last) - math.sin(2 * first)) / 4
        return (
            length,
            cx * length + along_x,
            cy * length + along_y,
            cx * cx * length + 2 * cx * along_x + r * r * length / 2 + swing,
            cy * cy * length + 2 * cy * along_y + r * r * length / 2 - swing,
        )

    def swept_area(self) -> float:
        """The area between the piece and the origin."""
        (x1, y1), (x2, y2) = self.start, self.end
        first, last = self._arc_angles()
        return (x1 * y2 - x2 * y1 + self.radius**2 * (last - first - math.sin(last - first))) / 2

    def at(self, angle: float) -> Point:
        """Where a ray from the origin meets the piece."""
        dx, dy = math.cos(angle), math.sin(angle)
        if self.radius:
            cx, cy = self.centre
            reach = cx * dx + cy * dy + math.sqrt(max(self.radius**2 - (cx * dy - cy * dx) ** 2, 0))
        else:
            (x1, y1), (x2, y2) = self.start, self.end
            reach = (x1 * y2 - x2 * y1) / (dx * (y2 - y1) - dy * (x2 - x1))
        return reach * dx, reach * dy

    def outside(self, shadows: Iterable[Shadow]) -> Iterator["Piece"]:
        """What is left of the piece. The shadows must be sorted, and repeated a full turn either way."""
        angle = math.atan2(self.start[1], self.start[0])
        last = angle + math.remainder(math.atan2(self.end[1], self.end[0]) - angle, math.tau)
        start = self.start
        for low, high in shadows:
            if high <= angle or low >= last:
                continue
            if low > angle + DUST:
                yield self._replace(start=start, end=self.at(low))
            if high >= last - DUST:
                return
            angle, start = high, self.at(high)
        yield self._replace(start=start)


class Outline(NamedTuple):
    """All points within `radius` of a rectangle about the origin: a rectangle, a circle or anything between."""

    half_x: float
    half_y: float
    radius: float

    @property
    def reach_x(self) -> float:
        return self.half_x + self.radius

    @property
    def reach_y(self) -> float:
        return self.half_y + self.radius

    def pieces(self, edge_x: float | None = None, edge_y: float | None = None) -> list[Piece]:
        """The outline, run straight to a free edge at x = −edge_x or y = −edge_y where one is given."""
        p, q, r = self
        right, top = p + r, q + r
        left_end = -p if edge_x is None else -edge_x
        low_end = -q if edge_y is None else -edge_y
        pieces = [
            Piece((right, low_end), (right, q)),
            Piece((right, q), (p, top), (p, q), r),
            Piece((p, top), (left_end, top)),
        ]
        if edge_x is None:
            pieces += [Piece((-p, top), (-right, q), (-p, q), r), Piece((-right, q), (-right, low_end))]
        if edge_x is None and edge_y is None:
            pieces.append(Piece((-right, -q), (-p, -top), (-p, -q), r))
        if edge_y is None:
            pieces += [Piece((left_end, -top), (p, -top)), Piece((p, -top), (right, -q), (p, -q), r)]
        return [piece for piece in pieces if piece.start != piece.end]

    def area(self, edge_x: float | None = None, edge_y: float | None = None) -> float:
        """The area that the outline and its free edges enclose."""
        area = sum(piece.swept_area() for piece in self.pieces(edge_x, edge_y))
        if edge_x is not None:
            area += edge_x * (self.reach_y + (self.reach_y if edge_y is None else edge_y)) / 2
        if edge_y is not None:
            area += edge_y * (self.reach_x + (self.reach_x if edge_x is None else edge_x)) / 2
        return area


class Contour(NamedTuple):
    """`wx_mm2` resists a moment that shifts the reaction along x, and `ex_mm` is the centroid's x."""

    pieces: Sequence[Piece]
    length_mm: float
    ex_mm: float
    ey_mm: float
    wx_mm2: float
    wy_mm2: float


def contour(pieces: Iterable[Piece], shadows: Sequence[Shadow] = ()) -> Contour:
    if shadows:
        turns = sorted((low + turn, high + turn) for low, high in shadows for turn in (-math.tau, 0, math.tau))
        pieces = (part for piece in pieces for part in piece.outside(turns))
    kept = list(pieces)
    if not kept:
        return Contour(kept, 0, 0, 0, 0, 0)
    length, *integrals = map(math.fsum, zip(*(piece.moments() for piece in kept), strict=True))

    def section(axis: int) -> tuple[float, float]:
        centroid = round(integrals[axis] / length, 9)
        farthest = max(abs(point[axis] - centroid) for piece in kept for point in (piece.start, piece.end))
        inertia = max(integrals[axis + 2] - length * centroid**2, 0)
        return centroid, inertia / farthest if farthest > 1e-3 else 0

    (ex, wx), (ey, wy) = section(0), section(1)
    return Contour(kept, length, ex, ey, wx, wy)
