"""Each kind's example, and cases of extreme proportions."""

from apps.engine.api import METHODS, example

KINDS = [kind for kind, method in METHODS.items() if method.installable]
PUNCHING, NODE, LAP = example("punching"), example("frame-node"), example("lap")
FOUNDATION = {"member": "foundation", "h0_mm": 430, "thickness_mm": 500, "anchor": "M20", "row_spacing_mm": 200}

EXTREMES = [
    {
        **example("anchorage"),
        "diameter_mm": 8,
        "force_kn": 1,
        "cover_mm": 5000,
        "side_cover_mm": 4000,
        "spacing_mm": 9000,
    },
    {**example("anchorage"), "diameter_mm": 40, "force_kn": 540, "cover_mm": 1, "side_cover_mm": 1, "spacing_mm": 45},
    {**example("anchorage"), "cover_mm": None, "spacing_mm": None},
    {**LAP, "diameter_mm": 8, "force_kn": 1, "clear_gap_mm": 1000, "end_cover_mm": 1000, "existing_cover_mm": 900},
    {**LAP, "diameter_mm": 40, "force_kn": 540, "poor_bond": True, "clear_gap_mm": 0, "end_cover_mm": 0},
    {**example("splitting"), "force_kn": None, "depth_mm": 5},
    {**NODE, "z1_mm": 3000, "z_mm": 120, "depth_mm": 100, "thickness_mm": None},
    {**NODE, "z1_mm": 60, "z_mm": 3000, "depth_mm": 300, "cs_mm": 0},
    {**PUNCHING, "rays": 48, "rows": 20, "row_spacing_mm": 300},
    {**PUNCHING, "column_x_mm": 5000, "column_y_mm": 100, "h0_mm": 80, "thickness_mm": 100, "first_row_mm": 50},
    {**PUNCHING, "position": "edge", "column_x_mm": 100, "column_y_mm": 5000, "overhang_x_mm": 1500},
    {**PUNCHING, "position": "corner", "overhang_x_mm": 20_000, "overhang_y_mm": 1500, "openings": "D900 @ 900/900"},
    {**PUNCHING, "position": "corner", "column_x_mm": 200, "rays": 5, **FOUNDATION},
    {**PUNCHING, "thickness_mm": None, "openings": "4000x300 @ 0/-900; 300x300 @ 9000/0; D150 @ -400/300"},
    {"kind": "punching", "concrete": "B25", "column_diameter_mm": 100, "h0_mm": 2000, "force_kn": 500},
]
SAMPLES = [*map(example, KINDS), *EXTREMES]
