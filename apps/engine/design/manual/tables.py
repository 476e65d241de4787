"""The design figures of the Hilti manual B 2.11."""

from collections.abc import Mapping
from typing import NamedTuple

from apps.engine.catalogue import SOURCES

SOURCE = "hilti-b211"
cite = SOURCES[SOURCE].cite

CLASSES = ("C20/25", "C25/30", "C30/37", "C35/45", "C40/50", "C45/55", "C50/60")
DIAMETERS_MM = (10, 12, 14, 16, 20, 25, 28, 32, 36, 40)


class Adhesive(NamedTuple):
    """Table 3.2 and its influence factors, each of which divides the bond stress. None marks a use not covered."""

    # As tables 3.3 and 3.5 imply them: table 3.2 prints one decimal.
    bond_mpa: Mapping[float, float]
    by_class: Mapping[str, float]
    cracked: float
    saturated: float | None
    # (below this temperature at installation, factor), from the coldest.
    cold: tuple[tuple[float, float], ...]
    # (up to this temperature in service, factor), from the coolest.
    heat: tuple[tuple[float, float], ...]
    cored: bool
    # Beyond this many diameters, depth counts half.
    full_depth_diameters: float | None
    # The static safety factor of the mortar over the cyclic one of A11.
    cyclic: float
    # A08: the bond stress under sustained load, by service temperature and diameter.
    sustained_mpa: Mapping[float, Mapping[float, float]]


_HEAT_DIAMETERS_MM = (10, 12, 16, 20, 25, 28, 32, 40)

ADHESIVES = {
    "hit-hy-150": Adhesive(
        bond_mpa=dict(zip(DIAMETERS_MM[:6], (5.02, 4.47, 4.06, 3.93, 3.55, 3.035), strict=True)),
        by_class=dict(zip(CLASSES, (1, 0.91, 0.82, 0.82, 0.82, 0.82, 0.82), strict=True)),
        cracked=2.0,
        saturated=None,
        cold=(),
        heat=((50, 1),),
        cored=False,
        full_depth_diameters=None,
        cyclic=1.5 / 1.8,
        sustained_mpa={},
    ),
    "hit-re-500": Adhesive(
        bond_mpa=dict(zip(DIAMETERS_MM, (6.93, 6.93, 6.93, 6.93, 6.93, 6.93, 6.045, 5.60, 5.16, 4.77), strict=True)),
        by_class=dict(zip(CLASSES, (1, 0.98, 0.95, 0.93, 0.89, 0.87, 0.87), strict=True)),
        cracked=1.5,
        saturated=1.4,
        cold=((0, 1.25), (5, 1.10)),
        heat=((50, 1), (60, 1.15)),
        cored=True,
        full_depth_diameters=18,
        cyclic=1,
        sustained_mpa={
            50: dict(zip(_HEAT_DIAMETERS_MM, (5.3, 5.0, 4.2, 3.7, 3.2, 2.9, 2.7, 2.3), strict=True)),
            60: dict(zip(_HEAT_DIAMETERS_MM, (4.3, 4.1, 3.3, 2.9, 2.5, 2.2, 2.1, 1.7), strict=True)),
        },
    ),
}

# Tables 3.5, line 8.
ROW_SPACING_MM: Mapping[float, float] = dict(
    zip(DIAMETERS_MM, (180, 220, 260, 290, 360, 450, 540, 600, 650, 720), strict=True)
)
COLDEST_SERVICE_C = -40
# A04 and table 3.5b, note 3.
LARGEST_ENV_BAR_MM = LARGEST_BAR_IN_BENDING_MM = 32
