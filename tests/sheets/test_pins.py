import math
from itertools import combinations

import pytest
from django.core.exceptions import PermissionDenied

from apps.engine.messages import Refused
from apps.projects.files import read_file
from apps.sheets.maps import plan_map
from apps.sheets.positions import positions_of
from apps.sheets.selectors import sheets_for
from apps.sheets.services import add_replacement, clear_pins, place_anchors, place_layout, place_row, remove_plan
from tests.sheets.given import anchors_of, column, picture, plan, starters


def places(sheet):
    labels = dict(sheet.anchors.values_list("pk", "label"))
    return {labels[pin["anchor"]]: (pin["x"], pin["y"]) for pin in positions_of(sheet)["pins"]}


def test_a_sheet_with_no_drawing_gets_a_schematic(site, django_assert_num_queries):
    anchors = anchors_of(starters(site, 12))
    sheet = sheets_for(site.installer).get()
    with django_assert_num_queries(0):
        schematic = positions_of(sheet, anchors)
    points = [(pin["x"], pin["y"]) for pin in schematic["pins"]]
    assert (schematic["image"], len(points)) == (None, 12)
    assert all(0 < x < schematic["width"] and 0 < y < schematic["height"] for x, y in points)
    assert min(math.dist(*pair) for pair in combinations(points, 2)) >= 48


def test_a_punching_schematic_is_to_scale_with_y_up(site):
    sheet = column(site)
    (outline,), at = positions_of(sheet)["outlines"], places(sheet)
    scale = outline["width"] / 400
    # The first row is 200 + 180 mm from the centre, and the fourth of twelve rays points along +y.
    assert at["R01-1"] == pytest.approx((outline["x"] + 380 * scale, outline["y"]), abs=0.2)
    assert at["R04-3"] == pytest.approx((outline["x"], outline["y"] - 580 * scale), abs=0.2)


def test_a_row_is_placed_moved_and_taken_off(site):
    sheet, drawing = starters(site), plan(site)
    assert read_file(drawing.original) == picture()
    ids = [anchor.pk for anchor in anchors_of(sheet)]
    on = {"sheet": sheet, "plan": drawing, "by": site.supervisor}
    place_row(**on, anchors=ids, start=(100, 50), end=(300, 150))
    assert places(sheet) == {"A1": (100, 50), "A2": (200, 100), "A3": (300, 150)}

    before = [anchor.change for anchor in anchors_of(sheet)]
    place_anchors(**on, pins={ids[1]: (5, 6), ids[2]: None})
    assert places(sheet) == {"A1": (100, 50), "A2": (5, 6)}
    assert [a.change > was for a, was in zip(anchors_of(sheet), before, strict=True)] == [False, True, True]

    new = add_replacement(anchor=anchors_of(sheet)[0], engineer=site.engineer)
    assert [(pin["label"], pin["x"]) for pin in plan_map(drawing)["pins"]] == [(new.label, 100), ("A2", 5)]

    with pytest.raises(Refused, match="S-01"):
        remove_plan(plan=drawing, by=site.engineer)
    clear_pins(sheet=sheet, by=site.engineer)
    assert (positions_of(sheet)["image"], len(places(sheet))) == (None, 3)
    remove_plan(plan=drawing, by=site.engineer)
    assert not site.project.plans.exists()


@pytest.mark.parametrize(("mirrored", "fourth_ray_x"), [(False, 210), (True, 790)])
def test_a_layout_is_turned_and_scaled_by_two_points(site, mirrored, fourth_ray_x):
    sheet = column(site)
    # At half size, with the first ray pointing up the page. A quarter turn anticlockwise from there points left.
    guide = {"anchor": sheet.anchors.get(label="R01-3").pk, "at": (500, 10)}
    place_layout(sheet=sheet, plan=plan(site), by=site.engineer, centre=(500, 300), mirrored=mirrored, **guide)
    at = places(sheet)
    assert (at["R01-1"], at["R07-3"], at["R04-3"]) == ((500, 110), (500, 590), (fourth_ray_x, 300))


def test_pins_that_make_no_sense_are_refused(site, other_site):
    sheet, drawing = starters(site), plan(site)
    first, second, _ = (anchor.pk for anchor in anchors_of(sheet))
    on = {"sheet": sheet, "plan": drawing, "by": site.engineer}
    place_anchors(**on, pins={first: (1, 1)})
    for service, given, cause in [
        (place_anchors, {"pins": {first: (9, 9), second: (1001, 5)}}, "A2 would be outside"),
        (place_anchors, {"pins": {second: (math.nan, 5)}}, "outside"),
        (place_anchors, {"pins": {site.anchor().pk: (5, 5)}}, "not on this sheet"),
        (place_anchors, {"pins": {second: (5, 5)}, "plan": plan(other_site)}, "no such plan"),
        (place_anchors, {"pins": {second: (5, 5)}, "plan": plan(site, "Level 2")}, "is on the plan Level 1"),
        (place_row, {"anchors": [first], "start": (1, 1), "end": (9, 9)}, "two or more"),
        (place_row, {"anchors": [first, second], "start": (1, 1), "end": (1, 1)}, "same place"),
        (place_layout, {"anchor": first, "centre": (1, 1), "at": (9, 9)}, "Only a punching sheet"),
    ]:
        with pytest.raises(Refused, match=cause):
            service(**(on | given))
    with pytest.raises(PermissionDenied):
        place_anchors(**(on | {"by": site.installer}), pins={second: (5, 5)})
    assert places(sheet) == {"A1": (1, 1)}
