"""What a map of anchors shows: a picture or a schematic, and each anchor with its state."""

from typing import TypedDict

from apps.sheets.models import Anchor, Plan, Sheet
from apps.sheets.positions import Outline, placeable, positions_of


class MapPin(TypedDict):
    anchor: int
    label: str
    state: str
    # The sheet's number.
    sheet: int
    x: float | None
    y: float | None


class AnchorMap(TypedDict):
    plan: int | None
    image: str | None
    width: int
    height: int
    outlines: list[Outline]
    pins: list[MapPin]


def sheet_map(sheet: Sheet) -> AnchorMap:
    """In the sheet's order. An anchor that is not yet placed on the sheet's plan has no x and y."""
    anchors = placeable(sheet)
    positions = positions_of(sheet, anchors)
    places = {pin["anchor"]: (pin["x"], pin["y"]) for pin in positions["pins"]}
    pins = [_pin(a.pk, a.label, a.state, sheet.number, *places.get(a.pk, (None, None))) for a in anchors]
    return {**positions, "pins": pins}


def plan_map(plan: Plan) -> AnchorMap:
    anchors = Anchor.objects.filter(sheet__plan=plan, x_px__isnull=False, withdrawn=False, replacement=None)
    rows = anchors.order_by("sheet", "ordinal").values_list("pk", "label", "state", "sheet__number", "x_px", "y_px")
    pins = [_pin(*row) for row in rows]
    return AnchorMap(
        plan=plan.pk, image=plan.image_url, width=plan.width_px, height=plan.height_px, outlines=[], pins=pins
    )


def _pin(pk: int, label: str, state: str, sheet: int, x: float | None, y: float | None) -> MapPin:
    return MapPin(anchor=pk, label=label, state=state, sheet=sheet, x=x, y=y)
