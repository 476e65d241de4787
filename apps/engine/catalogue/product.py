"""A mortar as one source describes it. Built-in products and a project's own share this shape."""

from datetime import date
from functools import cached_property
from typing import Annotated, Any

from pydantic import Field

from apps.engine.messages import Refused, say
from apps.engine.site.spec import Cleaning, CureTable, Drilling
from apps.engine.validation import Strict

Positive = Annotated[float, Field(gt=0, le=100_000)]
Text = Annotated[str, Field(min_length=1, max_length=200)]


class Approval(Strict):
    number: Text
    issued: date


class BondRow(Strict):
    """Design bond strength in good conditions, by EN concrete class, for some drilling methods and bars."""

    drilling: tuple[Drilling, ...]
    diameters_mm: tuple[Positive, ...]
    fbd_mpa: dict[str, Positive]
    # Multiplies the minimum anchorage and lap lengths.
    min_length_factor: float = 1
    table: str = ""


class ColdFactor(Strict):
    """Multiplies the bond of a bar that is installed in concrete colder than `below_c`."""

    below_c: float
    factor: float
    table: str = ""


class Drill(Strict):
    diameter_mm: Positive
    drill_mm: Positive
    # Where a range of drills is allowed, its upper end.
    largest_mm: Positive | None = None


class Reach(Strict):
    up_to_diameter_mm: Positive
    depth_mm: Positive


class Dispenser(Strict):
    key: Text
    name: Text
    reach: tuple[Reach, ...]
    min_c: float | None = None
    max_c: float | None = None

    def greatest_depth_mm(self, diameter_mm: float) -> float:
        """Zero where the dispenser may not be used for this bar."""
        return next((row.depth_mm for row in self.reach if diameter_mm <= row.up_to_diameter_mm), 0)


class FireBond(Strict):
    """For a bar parallel to the heated face."""

    fire_minutes: int
    cover_mm: Positive
    bond_mpa: Annotated[float, Field(ge=0)]
    table: str = ""
    note: str = ""


class FireResistance(Strict):
    """For a bar perpendicular to the heated face."""

    fire_minutes: int
    diameter_mm: Positive
    depth_mm: Positive
    resistance_kn: Annotated[float, Field(ge=0)]
    table: str = ""
    note: str = ""


class Product(Strict):
    source: str = "en-1992"
    mortar: Annotated[str, Field(min_length=1, max_length=50)]
    name: Annotated[str, Field(min_length=1, max_length=80)]
    maker: Annotated[str, Field(max_length=80)] = ""
    approval: Approval | None = None
    # Empty where the source's methods have bond tables of their own.
    bond: tuple[BondRow, ...] = ()
    cold_factors: tuple[ColdFactor, ...] = ()
    drills: tuple[Drill, ...]
    dispensers: tuple[Dispenser, ...]
    cartridge_sizes_ml: tuple[Positive, ...] = ()
    cleaning: Cleaning = Cleaning()
    cure: CureTable
    dry_only: bool = False
    fire_parallel: tuple[FireBond, ...] = ()
    fire_perpendicular: tuple[FireResistance, ...] = ()
    # Where in the source each topic stands, if not where the source has it for all its products.
    tables: dict[str, str] = {}

    @cached_property
    def memo(self) -> dict[Any, Any]:
        """Look-ups already made in this product's tables, which never change."""
        return {}

    def drill_for(self, diameter_mm: float) -> Drill | None:
        return next((drill for drill in self.drills if drill.diameter_mm == diameter_mm), None)

    def times(self, temp_c: float, *, wet: bool = False, field: str = "temp_c") -> tuple[float, float]:
        """Working time and full cure in minutes. Refuses what the product does not allow."""
        if wet and self.dry_only:
            raise Refused(say("{mortar} needs a dry hole", mortar=self.name), field="wet")
        times = self.cure.times(temp_c, wet=wet)
        if times is None:
            message = say(
                "{mortar} may be installed in concrete at {coldest} to {warmest} °C, not at {temp} °C ({clause})",
                mortar=self.name,
                coldest=self.cure.coldest_c,
                warmest=self.cure.warmest_c,
                temp=temp_c,
                clause=self.cure.clause,
            )
            raise Refused(message, field=field)
        return times
