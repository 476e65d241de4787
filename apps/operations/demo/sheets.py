"""The demo's designs and sheets."""

from typing import Any, NamedTuple

from apps.designs.services import save_design
from apps.engine.api import example
from apps.operations.demo.drawing import floor_plan
from apps.operations.demo.team import Team
from apps.sheets.labels import numbered
from apps.sheets.models import Sheet
from apps.sheets.services import add_plan, issue_sheet, place_layout, place_row

# Designed for winter work, so that any temperature in the cure table is within the design.
HILTI = {"source": "sto-023", "mortar": "hit-re-500", "concrete": "C30/37", "install_temp_c": -5, "spacing_mm": 200}
LAP = {"kind": "lap", "cover_mm": 80, "existing_cover_mm": 40, "end_cover_mm": 30}
RAMP = HILTI | LAP | {"diameter_mm": 12, "force_kn": 24}
STAIR = HILTI | {"kind": "anchorage", "diameter_mm": 16, "cover_mm": 90, "force_kn": 45}
STAIR |= {"fire_minutes": 90, "exposure": "perpendicular"}
CORE = {"kind": "anchorage", "source": "sto-041", "mortar": "fis-em", "concrete": "C30/37", "diameter_mm": 16}
CORE |= {"cover_mm": 100, "spacing_mm": 200, "force_kn": 72}
PARAPET = CORE | {"source": "sto-023", "mortar": "hit-hy-150-max", "diameter_mm": 10, "cover_mm": 70, "force_kn": 25}


class Sheets(NamedTuple):
    stair: Sheet
    ramp: Sheet
    core: Sheet
    column: Sheet
    parapet: Sheet


def issue_sheets(team: Team) -> Sheets:
    def issue(title: str, location: str, case: dict[str, Any], labels: list[str], **options: Any) -> Sheet:
        calculation = save_design(project=team.project, engineer=team.engineer, name=title, case=case)
        facts: dict[str, Any] = {"title": title, "location": location}
        return issue_sheet(calculation=calculation, engineer=team.engineer, labels=labels, options=options, **facts)

    sheets = Sheets(
        stair=issue("Stair landing starters", "Level 1, axes 2–3 / C", STAIR, numbered("ST", 24)),
        ramp=issue("Ramp slab, top bars", "Level 1, axis 4", RAMP, numbered("R", 30)),
        core=issue("Lift core wall starters", "Level 1, axes 1–2 / B–C", CORE, numbered("W", 40), test_load_kn=65),
        column=issue("Punching at column B3", "Level 1, soffit", example("punching"), [], test_load_kn=30),
        parapet=issue("Parapet dowels", "Level 1, axis A", PARAPET, numbered("P", 30), test_load_kn=22),
    )
    _pin(team, sheets)
    return sheets


def ids_of(sheet: Sheet) -> list[int]:
    return list(sheet.anchors.order_by("ordinal", "id").values_list("id", flat=True))


def _pin(team: Team, sheets: Sheets) -> None:
    by = team.engineer
    plan = add_plan(project=team.project, by=by, content=floor_plan(), file_name="level-1.png", name="Level 1")
    rows = [
        (sheets.ramp, slice(None), (1290, 230), (1290, 870)),
        (sheets.parapet, slice(None), (240, 160), (1210, 160)),
        (sheets.core, slice(20), (265, 610), (485, 610)),
        (sheets.core, slice(20, None), (265, 840), (485, 840)),
        (sheets.stair, slice(None), (615, 840), (835, 840)),
    ]
    for sheet, part, start, end in rows:
        place_row(sheet=sheet, plan=plan, by=by, anchors=ids_of(sheet)[part], start=start, end=end)
    first = ids_of(sheets.column)[0]
    place_layout(sheet=sheets.column, plan=plan, by=by, centre=(900, 550), anchor=first, at=(940, 550))
