from datetime import UTC, datetime, timedelta

from apps.common.language import tell
from apps.installation.services import append_records
from tests.scene import COLUMN

NOW = datetime(2026, 3, 10, 12, 0, tzinfo=UTC)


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
