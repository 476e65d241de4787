"""Strengthening a slab against punching with inclined HZA-P anchors."""

from collections.abc import Mapping
from typing import Any

from apps.engine.design.punching.case import PunchingCase
from apps.engine.design.punching.layout import Anchor, pattern
from apps.engine.design.punching.method import PUNCHING
from apps.engine.design.punching.search import Layout, fewest_anchors
from apps.engine.design.punching.slab import Slab
from apps.engine.inputs import read_inputs

__all__ = ["PUNCHING", "Anchor", "Layout", "anchor_positions", "find_layout"]


def anchor_positions(case: Mapping[str, Any]) -> list[Anchor]:
    layout = pattern(Slab(_read(case)))
    return layout.anchors() if layout else []


def find_layout(case: Mapping[str, Any]) -> Layout:
    return fewest_anchors(_read(case))


def _read(case: Mapping[str, Any]) -> PunchingCase:
    return read_inputs(PunchingCase, case)
