"""How the manual's methods fill a form, become a sheet and are rechecked as built."""

from collections.abc import Callable, Mapping
from typing import Any

from apps.engine.catalogue import Catalogue
from apps.engine.catalogue.concrete import concrete_class
from apps.engine.design.asks import DRILLING_NAMES
from apps.engine.design.durability import narrow_durability
from apps.engine.design.fire import narrow_fire
from apps.engine.design.manual.cases import BarRowCase, Conditions, EnvCase, SplittingCase
from apps.engine.design.manual.env import LAP_FACTORS
from apps.engine.design.manual.frame_node import NEEDS_BARS
from apps.engine.design.manual.node_case import FrameNodeCase
from apps.engine.design.manual.tables import ADHESIVES, CLASSES, COLDEST_SERVICE_C, LARGEST_ENV_BAR_MM, SOURCE, cite
from apps.engine.messages import Refused
from apps.engine.methods import Between, Built, Hole, Narrowing
from apps.engine.results import Result

Calculation = Callable[[Any, Catalogue, float | None], Result]
AnyCase = EnvCase | SplittingCase | BarRowCase | FrameNodeCase


def narrow(given: Mapping[str, Any], catalogue: Catalogue) -> Narrowing:
    kind, mortar = str(given.get("kind")), str(given.get("mortar"))
    narrowing: dict[str, Any] = {"concrete": CLASSES}
    if kind == "env-lap":
        narrowing["alpha1"] = list(LAP_FACTORS.items())
    if mortar not in ADHESIVES:
        return narrowing
    adhesive, product = ADHESIVES[mortar], catalogue.product(SOURCE, mortar)
    largest_mm = LARGEST_ENV_BAR_MM if kind.startswith("env-") else max(adhesive.bond_mpa)
    narrowing["diameter_mm"] = [size_mm for size_mm in adhesive.bond_mpa if size_mm <= largest_mm]
    narrowing["drilling"] = [way for way in DRILLING_NAMES if adhesive.cored or not way.startswith("diamond")]
    narrowing["install_temp_c"] = Between(product.cure.coldest_c, product.cure.warmest_c)
    narrowing["service_temp_c"] = Between(COLDEST_SERVICE_C, adhesive.heat[-1][0])
    if not adhesive.saturated:
        narrowing["water_saturated"] = None
    if not adhesive.sustained_mpa:
        narrowing["sustained_force_kn"] = None
    return {**narrowing, **narrow_fire(given, product), **narrow_durability(product)}


def hole(clause: str) -> Callable[[AnyCase, Result, Catalogue], Hole]:
    def of(case: AnyCase, result: Result, catalogue: Catalogue) -> Hole:
        materials = case.materials if isinstance(case, FrameNodeCase) else case
        if materials is None:
            raise Refused(NEEDS_BARS, field="mortar")
        # The design holds for anything warmer than the next step down in table 3.2b.
        steps_c = [below_c for below_c, _ in ADHESIVES[materials.mortar].cold if below_c <= case.install_temp_c]
        return Hole(
            product=catalogue.product(SOURCE, materials.mortar),
            diameter_mm=materials.diameter_mm,
            depth_mm=result.values["drill_depth_mm"],
            clause=cite(clause),
            drilling=case.drilling,
            dry_only=not case.water_saturated,
            min_temp_c=max(steps_c, default=None),
            fck_mpa=concrete_class(materials.concrete).fck_mpa,
            fyk_mpa=case.fyk_mpa,
            edge_mm=_edge_mm(case, materials.diameter_mm),
            spacing_mm=case.spacing_mm,
        )

    return of


def _edge_mm(case: AnyCase, diameter_mm: float) -> float:
    """To the nearest face. One that is not known cannot count as far enough for a tabled test load."""
    given = dict(case)
    near_mm = given.get("edge_mm") or (given.get("cover_mm") or 0) + diameter_mm / 2
    side_mm = given["side_cover_mm"] + diameter_mm / 2 if given.get("side_cover_mm") else given.get("end_distance_mm")
    return min(near_mm, side_mm or near_mm)


def verify(calculation: Calculation) -> Callable[[Conditions, Catalogue, Built], Result]:
    def of(case: Conditions, catalogue: Catalogue, built: Built) -> Result:
        # A hole that looks dry says nothing for the concrete round it, so saturation is only ever added.
        found = {
            "drilling": built.drilling,
            "install_temp_c": built.temp_c,
            "water_saturated": built.wet or None,
            "dispenser": built.dispenser,
        }
        changes: dict[str, Any] = {name: value for name, value in found.items() if value is not None}
        if getattr(case, "depth_mm", None) and getattr(case, "force_kn", 0) is None:
            # The design gave a resistance, and the bar as built must still carry that.
            changes["force_kn"] = calculation(case, catalogue, None).values["resistance_kn"]
        if "force_kn" in type(case).model_fields and "depth_mm" in type(case).model_fields:
            changes["depth_mm"] = None
        return calculation(case.model_copy(update=changes), catalogue, built.depth_mm)

    return of
