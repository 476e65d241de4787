"""Openings in the slab, written as one line of text so that they fit a form field or a spreadsheet cell."""

import math
import re
from typing import NamedTuple

from apps.engine.messages import Refused, say

MOST_OPENINGS = 12

# Whole millimetres only, so that a comma can never be a decimal mark.
_OPENING = re.compile(
    r"(?:(?P<width>\d{1,5})[x×х*](?P<height>\d{1,5})|[dø⌀∅ф](?P<diameter>\d{1,5}))"
    r"(?:@|at)\(?(?P<x>[-+]?\d{1,5})[/,](?P<y>[-+]?\d{1,5})\)?"
)


class Opening(NamedTuple):
    """Its centre is measured from the centre of the column."""

    x_mm: float
    y_mm: float
    width_mm: float
    height_mm: float
    round: bool = False

    def shadow(self) -> tuple[float, float]:
        """The angles of its two tangents from the centre of the column, anticlockwise."""
        middle = math.atan2(self.y_mm, self.x_mm)
        if self.round:
            half = math.asin(self.width_mm / 2 / math.hypot(self.x_mm, self.y_mm))
            return middle - half, middle + half
        turns = [
            math.remainder(math.atan2(self.y_mm + dy, self.x_mm + dx) - middle, math.tau)
            for dx in (-self.width_mm / 2, self.width_mm / 2)
            for dy in (-self.height_mm / 2, self.height_mm / 2)
        ]
        return middle + min(turns), middle + max(turns)


def read_openings(text: str) -> list[Opening]:
    parts = [part.strip() for part in re.split(r"[;|\n]", text) if part.strip()]
    if len(parts) > MOST_OPENINGS:
        raise Refused(say("openings: give at most {most}", most=MOST_OPENINGS), field="openings")
    return [_read(part) for part in parts]


def _read(text: str) -> Opening:
    found = _OPENING.fullmatch(re.sub(r"\s", "", text).lower().replace("−", "-").replace("–", "-"))
    if found:
        width, height = (int(found["diameter"] or found[side]) for side in ("width", "height"))
        if width and height:
            return Opening(int(found["x"]), int(found["y"]), width, height, round=bool(found["diameter"]))
    message = say(
        "openings: cannot read “{text}”. Give the size and the centre in whole millimetres, "
        "as in 300x400 @ 900/-200 or D150 @ 0/700, with semicolons between openings",
        text=text,
    )
    raise Refused(message, field="openings")
