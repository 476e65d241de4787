"""What the engineer must know about how the HZA-P standard was read."""

from apps.engine.design.punching.layout import Pattern
from apps.engine.design.punching.slab import Slab
from apps.engine.design.punching.tables import SIN_45
from apps.engine.messages import say
from apps.engine.working import Working

ASSUMPTIONS = (
    say("No seismic design."),
    say("A flat slab of normal-weight reinforced concrete, whose class and effective depth have been surveyed."),
    say("The anchors are Hilti HZA-P, bonded with HIT-RE 500 in hammer-drilled holes at 45°."),
    say("Bending of the slab is checked separately, with any bars that drilling may cut."),
)


def note_slab(work: Working, slab: Slab) -> None:
    case = slab.case
    if case.overhang_x_mm or case.overhang_y_mm:
        work.notice(
            say(
                "The standard's figures for an overhang are lost. Each contour is tried run to the free edges and, "
                "where it fits in the slab, closed; the worst is kept."
            )
        )
    if slab.shadows:
        work.notice(
            say(
                "An opening removes the part of each contour between its tangents from the centre of the column. "
                "Rays in that shadow get no anchors."
            )
        )
    if slab.openings and not case.thickness_mm:
        work.notice(say("No slab thickness is given, so every opening counts, however far from the column."))
    if slab.far_openings:
        numbers = [number for number, opening in enumerate(slab.openings, 1) if opening in slab.far_openings]
        work.notice(say("Openings further than 6 h from the column are ignored: no. {numbers}.", numbers=numbers))


def note_anchors(work: Working, pattern: Pattern) -> None:
    slab, size = pattern.fan.slab, pattern.size
    case, length_mm = slab.case, slab.case.height_mm / SIN_45
    work.notice(
        say(
            "The standard's figure for l_inf and l_sup is lost. Both are fitted to its two examples: an anchor that "
            "starts x from the column face meets the crack at the height x / 2."
        )
    )
    work.notice(say("§5.2.3 prints its minimum of anchors with ≤. It is read as F_sw ≥ 0.5 F_b."))
    if slab.column.half_x != slab.column.half_y:
        work.notice(
            say(
                "The standard's figure for an oblong column is lost. The contour u2 keeps its offset round the "
                "column's long centre line, and each row keeps its clear distance from the column."
            )
        )
    if length_mm > size.stock_mm:
        message = say(
            "The hole is {length:.0f} mm long, but the stock {anchor} anchor is {stock} mm: order a longer one.",
            length=length_mm,
            anchor=case.anchor,
            stock=size.stock_mm,
        )
        work.notice(message)
    if case.height_mm < 0.99 * case.h0_mm:
        work.notice(say("The drill height is less than h0. §6.2 allows that only where the drill meets the main bars."))
    fan = pattern.fan
    nearest_mm = min(slab.along_ray_mm(angle, pattern.first_row_mm) for angle in fan.angles.values())
    if min(fan.gaps_mm(pattern.first_row_mm, back_mm=min(case.height_mm, nearest_mm))) < size.drill_mm:
        work.notice(
            say(
                "The holes of the first row converge and may meet near their ends. Plan the drilling so that they miss."
            )
        )
