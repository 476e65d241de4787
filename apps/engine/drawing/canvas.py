"""SVG shapes and text, styled by presentation attributes alone and free of ids, so that a page may hold several."""

import re
import textwrap
from collections.abc import Callable, Iterable, Mapping
from html import escape

from apps.engine.messages import Message, plain_number

Point = tuple[float, float]
Pen = Mapping[str, str | float]

# Narrow enough for the text to stay legible when the drawing is shrunk to a phone's width.
WIDTH = 440
MARGIN = 10
TEXT = 13

INK = "#14233a"
MUTED = "#55647a"
OLD_CONCRETE = "#e6eaf0"
NEW_CONCRETE = "#f8f5ec"
MORTAR = "#f2a93b"
BLUE = "#1660b8"
RED = "#c0342b"

OUTLINE: Pen = {"stroke": INK, "stroke-width": 1.4}
THIN: Pen = {"stroke": MUTED, "stroke-width": 0.7}
HATCH: Pen = {"stroke": "#bcc5d2", "stroke-width": 0.6}
AXIS: Pen = {**THIN, "stroke-dasharray": "10 3 2 3"}


def number(value: float) -> str:
    return plain_number(value, 1)


def text_width(text: str, size: float = TEXT) -> float:
    """A generous estimate: the font is not at hand to be measured."""
    return len(text.replace("_", "")) * size * 0.57


class Canvas:
    def __init__(self, show: Callable[[Message], str]) -> None:
        self.show = show
        # Views are stacked: each starts here, and moves this past itself.
        self.top: float = MARGIN
        self._parts: list[str] = []

    def _add(self, tag: str, attributes: Pen, content: str = "") -> None:
        written = " ".join(
            f'{name}="{value if isinstance(value, str) else plain_number(value)}"' for name, value in attributes.items()
        )
        self._parts.append(f"<{tag} {written}>{content}</{tag}>" if content else f"<{tag} {written}/>")

    def path(self, commands: str, pen: Pen) -> None:
        self._add("path", {"d": commands, **pen})

    def line(self, points: Iterable[Point], pen: Pen, *, closed: bool = False) -> None:
        self.path("M" + "L".join(f"{number(x)} {number(y)}" for x, y in points) + ("Z" if closed else ""), pen)

    def box(self, left: float, top: float, right: float, bottom: float, pen: Pen) -> None:
        self.line([(left, top), (right, top), (right, bottom), (left, bottom)], pen, closed=True)

    def circle(self, centre: Point, radius: float, pen: Pen) -> None:
        self._add("circle", {"cx": centre[0], "cy": centre[1], "r": radius, **pen})

    def text(self, at: Point, text: str, *, anchor: str = "start", colour: str = INK, bold: bool = False) -> None:
        """Prose, kept as it is."""
        style: dict[str, str | float] = {"x": at[0], "y": at[1], "text-anchor": anchor, "fill": colour}
        self._add("text", style | ({"font-weight": "700"} if bold else {}), escape(text) or " ")

    def symbol(
        self, at: Point, text: str, *, anchor: str = "middle", turn: float = 0, colour: str = INK, size: float = TEXT
    ) -> None:
        """A figure or a symbol such as `l_v = 300`, whose subscript is lowered."""
        content = re.sub(
            r"_(\S+)(.*)", r'<tspan dy="3" font-size="10">\1</tspan><tspan dy="-3">\2</tspan>', escape(text)
        ).replace(" =", "\u00a0=")
        style: dict[str, str | float] = {"x": at[0], "y": at[1], "text-anchor": anchor, "fill": colour}
        if size != TEXT:
            style["font-size"] = size
        if turn:
            style["transform"] = f"rotate({number(turn)} {number(at[0])} {number(at[1])})"
        self._add("text", style, content)

    def wrap(self, message: Message, width: float) -> list[str]:
        return textwrap.wrap(self.show(message), max(int(width / text_width("n")), 1)) or [""]

    def svg(self, title: Message) -> str:
        height, name = round(self.top + MARGIN), escape(self.show(title))
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" role="img" aria-label="{name}" '
            f'font-family="Roboto, Helvetica, Arial, sans-serif" font-size="{TEXT}" fill="none" '
            f'stroke-linejoin="round"><title>{name}</title><rect width="{WIDTH}" height="{height}" fill="#fff"/>'
            f"{''.join(self._parts)}</svg>"
        )
