"""How much mortar a hole takes, and where to mark the injection tube."""

from math import pi

from apps.engine.catalogue import SOURCES
from apps.engine.messages import say
from apps.engine.working import Working

A02 = SOURCES["hilti-b211"].cite("A02")
VOLUME = say("Mortar for one hole")
MARK = say("Unfilled length, to mark on the tube")
GAP = say("Bare gap round the bar")


def gap_ml(*, diameter_mm: float, drill_mm: float, depth_mm: float) -> float:
    """The least that could fill the hole."""
    return pi / 4 * depth_mm * (drill_mm**2 - diameter_mm**2) / 1000


def fill(work: Working, source: str, *, diameter_mm: float, drill_mm: float, depth_mm: float) -> tuple[float, float]:
    """The volume in ml and the mark in mm."""
    operands = {"l_v": depth_mm, "D": drill_mm, "d": diameter_mm}
    if source == "sto-041":
        cite = SOURCES[source].cite
        cutter_mm = drill_mm + (0.5 if drill_mm <= 18 else 0.55 if drill_mm <= 30 else 0.7)
        operands["D_cut"] = work.step("D_cut", say("Cutting diameter"), cutter_mm, unit="mm", clause=cite("table 5.3"))
        volume_ml = 0.00095 * depth_mm * (cutter_mm**2 - diameter_mm**2)
        work.step(
            "V", VOLUME, volume_ml, "0.00095 · {l_v} · ({D_cut}² − {d}²)", operands, unit="ml", clause=cite("§8.9")
        )
        return volume_ml, work.step("l_m", MARK, depth_mm / 3, "{l_v} / 3", operands, unit="mm", clause=cite("§8.8"))
    if source != "hilti-b211":
        work.notice(
            say("The source gives no volume of mortar. That of Hilti B 2.11, A02 is used, with its 20 % extra.")
        )
    volume_ml = 0.00094 * depth_mm * (drill_mm**2 - diameter_mm**2)
    work.step("V", VOLUME, volume_ml, "0.00094 · {l_v} · ({D}² − {d}²)", operands, unit="ml", clause=A02)
    if source == "sto-hza-p":
        clause = SOURCES[source].cite("annex Б")
        return volume_ml, work.step("l_m", MARK, depth_mm / 3, "{l_v} / 3", operands, unit="mm", clause=clause)
    limits = {"{l_v} · ({d}² / {D}² − 0.2)": depth_mm * (diameter_mm**2 / drill_mm**2 - 0.2), "0": 0}
    return volume_ml, work.greatest("l_m", MARK, limits, operands, unit="mm", clause=A02)
