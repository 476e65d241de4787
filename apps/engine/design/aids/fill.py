"""Mortar for one hole, and for an order."""

from math import ceil
from typing import Annotated

from pydantic import Field

from apps.engine.catalogue import SOURCES, Catalogue
from apps.engine.design import asks
from apps.engine.inputs import GEOMETRY, MATERIALS, Ask, Case
from apps.engine.messages import Refused, say
from apps.engine.methods import Method, Value
from apps.engine.results import Result
from apps.engine.site.fill import A02, GAP, MARK, VOLUME, fill, gap_ml
from apps.engine.working import Working

ORDER, DRILL = say("Mortar to order, with 15 % to spare"), say("Drill diameter")


class Fill(Case):
    source: asks.SourceKey
    mortar: Annotated[str | None, Field(max_length=50), Ask(say("Mortar"), MATERIALS, advanced=True)] = None
    diameter_mm: asks.Diameter
    drill_mm: Annotated[
        float | None, Field(ge=4, le=100), Ask(DRILL, GEOMETRY, "mm", say("Leave it empty to use the source's."))
    ] = None
    depth_mm: asks.Depth
    holes: Annotated[int, Field(ge=1, le=1_000_000), Ask(say("Number of holes"), GEOMETRY)] = 1
    cartridge_ml: Annotated[float | None, Field(ge=50, le=10_000), Ask(say("Cartridge size"), MATERIALS, "ml")] = None


def fill_holes(case: Fill, catalogue: Catalogue) -> Result:
    work, drill_mm = Working(), _drill(case, catalogue)
    hole = {"diameter_mm": case.diameter_mm, "drill_mm": drill_mm, "depth_mm": case.depth_mm}
    volume_ml, mark_mm = fill(work, case.source, **hole)
    operands = {"l_v": case.depth_mm, "D": drill_mm, "d": case.diameter_mm, "n": case.holes, "V": volume_ml}
    bare_ml = work.step(
        "V_gap", GAP, gap_ml(**hole), "π / 4000 · {l_v} · ({D}² − {d}²)", operands, unit="ml", clause=A02
    )
    order_ml = work.step(
        "V_order", ORDER, 1.15 * case.holes * volume_ml, "1.15 · {n} · {V}", operands, unit="ml", clause=A02
    )
    work.values = {
        "volume_ml": volume_ml,
        "mark_mm": mark_mm,
        "drill_mm": drill_mm,
        "gap_ml": bare_ml,
        "order_ml": order_ml,
    }
    if case.cartridge_ml:
        work.values["cartridges"] = ceil(order_ml / case.cartridge_ml)
    work.notice(say("The sources set no least volume. On site, less than the bare gap counts as too little."))
    return work.result()


def _drill(case: Fill, catalogue: Catalogue) -> float:
    if case.source not in SOURCES:
        raise Refused(say("source: must be one of {choices}", choices=list(SOURCES)), field="source")
    products = [catalogue.product(case.source, case.mortar)] if case.mortar else catalogue.of(case.source)
    tabled = [drill.drill_mm for product in products if (drill := product.drill_for(case.diameter_mm))]
    drill_mm = case.drill_mm or next(iter(tabled), None)
    if drill_mm is None:
        raise Refused(
            say("The source has no drill for a bar of {d} mm: state one", d=case.diameter_mm), field="drill_mm"
        )
    if drill_mm <= case.diameter_mm:
        raise Refused(
            say("The drill must be larger than the bar, which is {d} mm", d=case.diameter_mm), field="drill_mm"
        )
    return drill_mm


METHOD = Method(
    "fill",
    say("Mortar volume"),
    say("The mortar for a hole, the mark on the tube, and how much to order."),
    Fill,
    fill_holes,
    example={
        "kind": "fill",
        "source": "hilti-b211",
        "diameter_mm": 16,
        "depth_mm": 400,
        "holes": 40,
        "cartridge_ml": 500,
    },
    values={
        "volume_ml": Value(VOLUME, "ml", headline=True),
        "mark_mm": Value(MARK, "mm", headline=True),
        "drill_mm": Value(DRILL, "mm"),
        "gap_ml": Value(GAP, "ml"),
        "order_ml": Value(ORDER, "ml"),
        "cartridges": Value(say("Cartridges to order")),
    },
    sources=tuple(SOURCES),
    assumptions=(say("The hole is of its nominal size, with no voids. Pneumatic drilling takes more mortar."),),
)
