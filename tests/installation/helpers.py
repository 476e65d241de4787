from datetime import UTC, datetime, timedelta

from apps.common.language import tell
from apps.installation.services import append_records

NOW = datetime(2026, 3, 10, 12, 0, tzinfo=UTC)
# M16 anchors: a 55 mm counterbore, 50 mm recess and 100 Nm.
COLUMN = {
    "kind": "punching",
    "source": "sto-hza-p",
    "concrete": "B25",
    "position": "interior",
    "column_x_mm": 400,
    "column_y_mm": 400,
    "h0_mm": 240,
    "thickness_mm": 280,
    "force_kn": 800,
    "anchor": "M16",
    "rays": 12,
    "rows": 3,
    "first_row_mm": 180,
    "row_spacing_mm": 100,
}


def ago(hours=0, minutes=0, seconds=0):
    return NOW - timedelta(hours=hours, minutes=minutes, seconds=seconds)


def inclined_anchor(site):
    return site.anchor(case=COLUMN, options={"test_load_kn": 40})


def codes(anchor):
    return sorted(anchor.findings.values_list("code", flat=True))


def words(anchor, code):
    finding = anchor.findings.get(code=code)
    return tell(finding.message), tell(finding.measured), tell(finding.required)


def decide(site, anchor, decision, **data):
    """A decision on every finding that holds the anchor now."""
    keys = list(anchor.findings.filter(holds=True, released=False).values_list("key", flat=True))
    _append(site, anchor, site.engineer, "decided", {"decision": decision, "findings": keys} | data)


def accept(site, anchor, by=None):
    keys = list(anchor.findings.filter(released=True).values_list("key", flat=True))
    _append(site, anchor, by or site.supervisor, "accepted", {"findings": keys})


def _append(site, anchor, author, step, data):
    append_records(project=site.project, author=author, step=step, entries=[(anchor, data)], reason="Looked at")
    anchor.refresh_from_db()
