"""An anchor's state, and the progress of many, as every page shows them."""

from collections.abc import Mapping
from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from apps.common.tags import icon
from apps.sheets.models import State

register = template.Library()

ICONS = {
    State.PLANNED: "location-crosshairs",
    State.DRILLED: "bore-hole",
    State.CLEANED: "wind",
    State.INJECTED: "syringe",
    State.CURING: "hourglass-half",
    State.CURED: "check",
    State.ACCEPTED: "check-double",
    State.HELD: "triangle-exclamation",
    State.REJECTED: "xmark",
    State.WITHDRAWN: "minus",
}
# A bar fills from the left as the work goes on. Withdrawn anchors are no part of the work.
BAR_ORDER = ("accepted", "cured", "curing", "injected", "cleaned", "drilled", "held", "rejected", "planned")


@register.simple_tag
def state_badge(state: str) -> SafeString:
    return format_html('<span class="tag tag-{}">{} {}</span>', state, icon(ICONS[State(state)]), State(state).label)


@register.inclusion_tag("sheets/parts/progress.html")
def state_progress(counts: Mapping[str, int], href: str = "", legend: bool = True) -> dict[str, Any]:
    """`href` is the address of a list of these anchors, to which each figure adds its `state`."""
    total = sum(counts.get(state, 0) for state in BAR_ORDER)
    parts, start = [], 0.0
    for state in BAR_ORDER:
        if count := counts.get(state):
            share = 100 * count / total
            parts.append(
                {
                    "state": state,
                    "label": State(state).label,
                    "icon": ICONS[State(state)],
                    "count": count,
                    # As text, since a template would give a number the reader's decimal comma.
                    "x": f"{start:.2f}%",
                    "width": f"{share:.2f}%",
                    "href": href and f"{href}{'&' if '?' in href else '?'}state={state}",
                }
            )
            start += share
    return {"parts": parts, "legend": legend}
