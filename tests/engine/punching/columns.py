from hypothesis import strategies as st

BARE = {"kind": "punching", "concrete": "B25", "column_x_mm": 400, "column_y_mm": 400, "h0_mm": 240, "force_kn": 800}
STRENGTHENED = {**BARE, "anchor": "M16", "rays": 12, "rows": 3, "first_row_mm": 180, "row_spacing_mm": 100}
ROUND = {"column_x_mm": None, "column_y_mm": None, "column_diameter_mm": 400}
CLASSES = ("B15", "B20", "B25", "B30", "B35", "B40")


@st.composite
def columns(draw, *, anchors=True):
    """Any column that is not refused."""
    side, position = st.integers(100, 1500), draw(st.sampled_from(("interior", "edge", "corner")))
    required = {
        "concrete": st.sampled_from(CLASSES),
        "member": st.sampled_from(("slab", "foundation")),
        "h0_mm": st.integers(80, 900),
        "force_kn": st.integers(100, 5000),
        **dict.fromkeys(draw(st.sampled_from((("column_x_mm", "column_y_mm"), ("column_diameter_mm",)))), side),
    }
    if anchors:
        required |= {"anchor": st.sampled_from(("M16", "M20")), "rays": st.integers(2, 24), "rows": st.integers(1, 8)}
        required |= dict.fromkeys(("first_row_mm", "row_spacing_mm"), st.integers(30, 500))
    opening = st.builds("{} @ {}/{}".format, st.sampled_from(("D300", "200x900")), st.integers(950, 3000), side)
    optional = {
        **dict.fromkeys(("moment_x_knm", "moment_y_knm"), st.integers(-500, 500)),
        **dict.fromkeys(("overhang_x_mm", "overhang_y_mm")[: ("interior", "edge", "corner").index(position)], side),
        "relief_kpa": st.integers(0, 8),
        "preload_kn": st.integers(0, 1000),
        "openings": st.lists(opening, max_size=3).map("; ".join),
    }
    return {"kind": "punching", "position": position, **draw(st.fixed_dictionaries(required, optional=optional))}
