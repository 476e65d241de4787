"""The table's proof load for one bar."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field

from apps.engine.catalogue import Catalogue
from apps.engine.catalogue.concrete import classes_of, concrete_class
from apps.engine.design import asks
from apps.engine.inputs import GEOMETRY, MATERIALS, Ask, Case
from apps.engine.messages import say, verbatim
from apps.engine.methods import Method, Narrowing, Value
from apps.engine.results import Result
from apps.engine.site.proof import CLAUSE, LOAD, max_displacement_mm, proof_load, tabled_diameters
from apps.engine.working import Working

DISPLACEMENT = say("Greatest displacement")


class ProofLoad(Case):
    source: asks.SourceKey
    mortar: asks.Mortar
    concrete: Annotated[str | None, Field(max_length=50), Ask(say("Concrete"), MATERIALS)] = None
    diameter_mm: asks.Diameter
    fyk_mpa: asks.Fyk = 500
    depth_mm: asks.Depth
    edge_mm: Annotated[
        float | None, asks.LENGTH, Ask(say("Edge distance"), GEOMETRY, "mm", say("To the bar's axis."))
    ] = None
    spacing_mm: asks.Spacing = None


def proof(case: ProofLoad, catalogue: Catalogue) -> Result:
    work, d = Working(), case.diameter_mm
    work.values["load_kn"] = proof_load(
        work,
        catalogue.product(case.source, case.mortar),
        diameter_mm=d,
        depth_mm=case.depth_mm,
        fyk_mpa=case.fyk_mpa,
        fck_mpa=concrete_class(case.concrete, case.source).fck_mpa if case.concrete else None,
        edge_mm=case.edge_mm,
        spacing_mm=case.spacing_mm,
    )
    limit_mm = work.step("δ_max", DISPLACEMENT, max_displacement_mm(d), "{d} / 10", {"d": d}, unit="mm", clause=CLAUSE)
    work.values["max_displacement_mm"] = limit_mm
    return work.result()


def _narrow(case: Mapping[str, Any], catalogue: Catalogue) -> Narrowing:
    products = [product for product in catalogue.of(case["source"]) if tabled_diameters(product)]
    chosen = next((product for product in products if product.mortar == case["mortar"]), products[0])
    return {
        "mortar": [(product.mortar, verbatim(product.name)) for product in products],
        "diameter_mm": tabled_diameters(chosen),
        "concrete": [name for name, concrete in classes_of(case["source"]).items() if concrete.fck_mpa >= 20],
    }


METHOD = Method(
    "proof-load",
    say("Proof load"),
    say("The load and the greatest displacement for a test on site."),
    ProofLoad,
    proof,
    example={"kind": "proof-load", "source": "hilti-b211", "mortar": "hit-re-500", "diameter_mm": 16, "depth_mm": 300},
    values={
        "load_kn": Value(LOAD, "kN", headline=True),
        "max_displacement_mm": Value(DISPLACEMENT, "mm", headline=True),
    },
    sources=("hilti-b211", "sto-023"),
    narrow=_narrow,
    assumptions=(
        say("The concrete is C20/25 or better, with edges at 4 d or more and bars 8 d or more apart."),
        say("The test finds faults of installation. It does not prove the design resistance."),
    ),
)
