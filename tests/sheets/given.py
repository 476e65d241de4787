"""Designs and drawings for the tests of sheets."""

from io import BytesIO

from PIL import Image

from apps.designs.services import save_design
from apps.sheets.services import add_plan
from tests.scene import COLUMN

# σ_sd = 70 kN / 201.1 mm² = 348 MPa and f_bd = 2.7 MPa, so l_bd = 0.7 · 16 / 4 · 348 / 2.7 = 361 mm: 370 on a sheet.
# Hilti B 2.11, A02 then gives 0.00094 · 370 · (20² − 16²) = 50.1 ml, and a mark at 370 · (0.64 − 0.2) = 162.8 mm.
STARTER = {
    "kind": "anchorage",
    "source": "sto-023",
    "mortar": "hit-re-500",
    "concrete": "C25/30",
    "diameter_mm": 16,
    "spacing_mm": 200,
    "cover_mm": 80,
    "force_kn": 70,
}
COLUMN_OPTIONS = {"test_load_kn": 40}


def calculation(site, case=STARTER, *, of=None, name="Wall W1", **changes):
    """With `of`, a new version of that sheet's design."""
    design = of and of.current.calculation.design
    name = design.name if design else name
    return save_design(project=site.project, engineer=site.engineer, name=name, case=case | changes, design=design)


def starters(site, count=3, **sheet):
    return site.sheet(count, case=STARTER, **sheet)


def column(site, **changes):
    return site.sheet(case=COLUMN, options=COLUMN_OPTIONS, title="Column C4", **changes)


def anchors_of(sheet):
    return list(sheet.anchors.order_by("id"))


def picture(kind="PNG", size=(1000, 600), mode="RGB", colour="white", **saving):
    stream = BytesIO()
    Image.new(mode, size, colour).save(stream, kind, **saving)
    return stream.getvalue()


def plan(site, name="Level 1"):
    return add_plan(project=site.project, by=site.engineer, content=picture(), file_name="level.png", name=name)
