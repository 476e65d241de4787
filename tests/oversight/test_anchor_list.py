import csv
import io
from datetime import timedelta

import pytest
from openpyxl import load_workbook

from apps.installation.models import Record
from apps.oversight.selectors.listing import ORDERS, in_order, page_from
from tests.oversight.job import NOON, busy_job, ids, listed, words


@pytest.fixture
def job(site, time_machine):
    time_machine.move_to(NOON, tick=False)
    return busy_job(site, NOON)


def act(site, user, action, anchors=(), query="", **data):
    posted = {"action": action, "anchor": ids(anchors), **data}
    return site.client(user).post(site.url(f"anchors/act/?{query}"), posted, follow=True)


def test_filters_and_search(site, other_site, job):
    other_site.install(other_site.anchors(2, prefix="W"), injected={"batch": "B-2"})
    client, slab = site.client(site.viewer), [job.held, *job.curing, job.unset, *job.planned]
    for query, expected in {
        "sheet=2": slab,
        "lot=2": slab,
        "sheet=2&state=planned": job.planned,
        "batch=b-2": slab[:3],
        "batch=B-2&finding=shallow-hole": [job.held],
        f"crew={job.second.pk}&day=2027-03-10": job.curing,
        "cure=hour": [],
        "cure=day": job.curing,
        "waits=decision": [job.held],
        "q=w-01": job.ready[:1],
        "q=W0": job.ready[:9],
        "q=dowels": slab,
        "q=S-02+d3": job.curing[1:],
        "q=b2": slab[:3],
        "q=%25": [],
    }.items():
        assert listed(client, site.url(f"anchors/?{query}")) == ids(expected), query
    assert "10 anchors" in words(client.get(site.url("anchors/?waits=acceptance")))
    assert "6 anchors" in words(client.get(site.url("anchors/?sheet=2")))


def test_a_filter_that_is_not_understood_lists_nothing(site, job):
    client = site.client(site.viewer)
    for query in ("state=done", "sheet=x", "day=2027-13-01", "after=9", "q=%00", "crew=0", "sheet=" + "9" * 30):
        response = client.get(site.url(f"anchors/?{query}"))
        assert (response.status_code, 'name="anchor"' in response.text) == (400, False), query
    assert client.get(site.url("anchors/?sort=cure&after=-9999999999999999_999999999999999999")).status_code == 200


def test_pages_give_each_anchor_once_in_every_order(site, job):
    anchors = site.project.anchors.all()
    walked = {}
    for sort in ORDERS:
        for size in (1, 7):
            page = page_from(anchors, sort, "", size)
            walked[sort] = list(page.anchors)
            while page.after:
                page = page_from(anchors, sort, page.after, size)
                walked[sort] += page.anchors
            assert walked[sort] == list(in_order(anchors, sort))
    assert walked["cure"] == [*job.ready, *job.waiting, job.held, job.unset, *job.curing, *job.planned]
    assert walked["injected"] == walked["cure"][-3::-1] + job.planned[::-1]


def test_the_next_link_keeps_the_filters(site):
    site.anchors(3)
    anchors = site.anchors(60)
    assert listed(site.client(site.viewer), site.url("anchors/?sheet=2&sort=newest")) == ids(anchors)[::-1]


def test_accepting_ticked_anchors(site, job):
    assert act(site, site.engineer, "accept", job.ready).status_code == 403
    assert "a page at a time" in words(act(site, site.supervisor, "accept", every="on"))
    page = words(act(site, site.supervisor, "accept", [*job.ready[:2], job.held]))
    assert "2 anchors accepted" in page
    assert "Held by an open finding" in page
    assert listed(site.client(site.viewer), site.url("anchors/?accepted_on=2027-03-10")) == ids(job.ready[:2])


def test_one_reading_for_all_that_match(site, job):
    assert act(site, site.viewer, "temperature", job.curing).status_code == 403
    form = act(site, site.supervisor, "temperature", query="sheet=2", every="on")
    assert (len(form.context["anchors"]), form.context["left_out"]) == (4, 2)
    for at, cause in (("2027-03-10T13:30", "has not come yet"), ("2027-03-09T12:30", "not injected yet")):
        assert cause in words(act(site, site.supervisor, "temperature", job.curing, base_temp_c="6", at=at))
    assert not Record.objects.filter(step="temperature").exists()
    act(site, site.supervisor, "temperature", job.curing, base_temp_c="6,5", at="2027-03-10T12:30")
    for anchor in job.curing:
        anchor.refresh_from_db()
        # STO 36554501-023-2010, table 5.4, the row for 5 °C
        assert anchor.cure_due_at - anchor.injected_at == timedelta(hours=36)


def test_deciding_leads_to_the_ticked_anchors_defects(site, job):
    response = act(site, site.engineer, "decide", [job.held, *job.ready])
    assert response.redirect_chain == [(site.url("defects/decide/?defect=1"), 302)]
    assert "None of these anchors has a defect" in words(act(site, site.engineer, "decide", job.ready))


def test_another_projects_anchors_are_out_of_reach(site, other_site):
    other_site.install(theirs := other_site.anchors(1))
    assert "Tick one or more" in words(act(site, site.supervisor, "export", theirs))
    assert site.client(site.supervisor).get(site.url(f"anchors/{theirs[0].pk}/")).status_code == 404


def test_exports_follow_the_filters_and_keep_text_as_text(site, job):
    site.record(job.held, "noted", note="=1+1")
    client = site.client(site.viewer)

    def table(query):
        content = b"".join(client.get(site.url(f"anchors/?export=csv&{query}")).streaming_content)
        return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))

    rows = table("state=curing")
    assert [(row["Anchor"], row["Cure ends"], row["Installed by"]) for row in rows] == [
        (label, "2027-03-11 00:00:00", "installer-2") for label in ("D2", "D3")
    ]
    [finding] = table("table=findings")
    assert (finding["Finding"], finding["Measured"], finding["Holds the anchor"]) == ("Shallow hole", "50 mm", "Yes")
    records = table("table=records&state=held")
    assert [row["Step"] for row in records] == ["Drilling", "Cleaning", "Injection", "Setting", "Note"]
    assert records[0]["Recorded"].startswith("Depth: 50 mm; Drill: ")
    assert records[-1]["Note"] == "'=1+1"
    content = b"".join(act(site, site.viewer, "export", job.planned).streaming_content)
    assert [row[2].value for row in load_workbook(io.BytesIO(content)).active] == ["Anchor", "D5", "D6"]
