"""The inputs of a frame node. Forces are per metre of the joint."""

from typing import Annotated

from pydantic import Field

from apps.engine.design import asks
from apps.engine.design.manual.cases import Conditions, Materials, Source
from apps.engine.inputs import GEOMETRY, MATERIALS, Ask, Case
from apps.engine.messages import say

NEW, SECOND, THIRD = say("New member 1"), say("Member 2, on the side of the new bars"), say("Member 3, on the far side")
STEEL = say("Steel in the existing member")

Magnitude = Annotated[float, Field(ge=0, le=100_000)]
Signed = Annotated[float, Field(ge=-100_000, le=100_000)]
Arm = Annotated[float, Field(ge=50, le=10_000)]
Area = Annotated[float | None, Field(ge=1, le=100_000)]
_MOMENT, _SHEAR, _AXIAL = say("Moment"), say("Shear force"), say("Axial force")
_TENSION = say("Tension is positive.")


class _Node(Case):
    source: Source = "hilti-b211"
    mortar: Annotated[str | None, Field(max_length=50), Ask(say("Mortar"), MATERIALS)] = None
    concrete: Annotated[str | None, Field(max_length=50), Ask(say("Concrete"), MATERIALS)] = None
    diameter_mm: Annotated[float | None, Field(ge=4, le=60), Ask(say("Bar diameter"), MATERIALS, "mm")] = None
    fyk_mpa: asks.Fyk = 500

    depth_mm: asks.Depth
    spacing_mm: Annotated[float | None, asks.LENGTH, Ask(say("Spacing"), GEOMETRY, "mm", say("Axis to axis."))] = None
    z1_mm: Annotated[Arm, Ask(say("Lever arm of the new member, z1"), GEOMETRY, "mm")]
    z_mm: Annotated[Arm, Ask(say("Lever arm of the existing member, z"), GEOMETRY, "mm")]
    cs_mm: Annotated[
        float,
        Field(ge=0, le=500),
        Ask(say("Depth of the near steel, c_s"), GEOMETRY, "mm", say("The thickness less the effective depth.")),
    ]
    thickness_mm: Annotated[float | None, asks.LENGTH, Ask(say("Thickness of the existing member"), GEOMETRY, "mm")] = (
        None
    )
    cover_mm: asks.Cover = None
    lb1_mm: Annotated[
        float | None,
        asks.LENGTH,
        Ask(
            say("Anchorage length l_b1"),
            GEOMETRY,
            "mm",
            say("Worked out from the spacing if left empty."),
            advanced=True,
        ),
    ] = None

    opening: Annotated[bool, Ask(say("The moment opens the corner"), NEW)] = True
    m1_knm: Annotated[Magnitude, Ask(_MOMENT, NEW, "kNm/m")]
    v1_kn: Annotated[Magnitude, Ask(_SHEAR, NEW, "kN/m")] = 0
    n1_kn: Annotated[Signed, Ask(_AXIAL, NEW, "kN/m", _TENSION)] = 0
    m2_knm: Annotated[Magnitude, Ask(_MOMENT, SECOND, "kNm/m")] = 0
    v2_kn: Annotated[Signed, Ask(_SHEAR, SECOND, "kN/m")] = 0
    n2_kn: Annotated[Signed, Ask(_AXIAL, SECOND, "kN/m", _TENSION)] = 0
    m3_knm: Annotated[Magnitude, Ask(_MOMENT, THIRD, "kNm/m")] = 0
    v3_kn: Annotated[Signed, Ask(_SHEAR, THIRD, "kN/m")] = 0
    n3_kn: Annotated[Signed, Ask(_AXIAL, THIRD, "kN/m", _TENSION)] = 0

    as0_mm2: Annotated[Area, Ask(say("Through the node, A_s0"), STEEL, "mm²/m")] = None
    as2_mm2: Annotated[Area, Ask(say("In member 2, A_s2"), STEEL, "mm²/m")] = None
    as3_mm2: Annotated[Area, Ask(say("In member 3, A_s3"), STEEL, "mm²/m")] = None
    splitting_steel_mm2: Annotated[
        Area, Ask(say("Against splitting"), STEEL, "mm²/m", say("Leave it empty if the concrete carries the force."))
    ] = None


class FrameNodeCase(Conditions, _Node):
    @property
    def materials(self) -> Materials | None:
        """None unless the new bars are described in full."""
        if not (self.mortar and self.concrete and self.diameter_mm and self.spacing_mm):
            return None
        return Materials(
            kind=self.kind,
            mortar=self.mortar,
            concrete=self.concrete,
            diameter_mm=self.diameter_mm,
            fyk_mpa=self.fyk_mpa,
        )
