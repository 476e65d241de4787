from datetime import timedelta

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from tests.browser.fixtures import assert_usable
from tests.oversight.job import busy_job
from tests.scene import Site


@pytest.fixture
def site(transactional_db):
    return Site()


def check(page):
    assert_usable(page)


@pytest.mark.parametrize("phone", [False, True])
def test_from_the_overview_to_an_anchor_and_an_acceptance(site, visit, phone):
    job = busy_job(site, timezone.now())
    site.record(job.held, "noted", note="Very" * 40, photos=["a" * 64])
    page = visit(site.supervisor, "/", phone=phone)
    check(page)
    page.get_by_role("link", name="Test site").click()
    expect(page.get_by_role("heading", name="What cures next")).to_be_visible()
    check(page)

    page.get_by_role("link", name="Held anchors").click()
    page.get_by_role("link", name="D1", exact=True).click()
    expect(page.get_by_text("Held: do not load it")).to_be_visible()
    expect(page.locator(".leaflet-popup")).to_contain_text("D1")
    expect(page.locator(".leaflet-popup")).to_have_css("opacity", "1")
    check(page)

    page.goto(site.url())
    page.get_by_role("link", name="Review and accept").click()
    accept = page.get_by_role("button", name="Accept", exact=True)
    expect(accept).to_be_disabled()
    check(page)
    page.get_by_label("Tick all on this page").check()
    accept.click()
    expect(page.get_by_text("10 anchors accepted.")).to_be_visible()


def test_the_dashboard_refreshes_and_the_reader_keeps_their_place(site, visit):
    job = busy_job(site, timezone.now())
    page = visit(site.supervisor, site.url(), phone=True)
    page.clock.install()
    page.reload()
    link = page.locator("[data-part=sheets]").get_by_role("link", name="Curing")
    # Focus alone would scroll smoothly, and so still be moving when the place is measured.
    link.evaluate("link => link.scrollIntoView({block: 'center', behavior: 'instant'})")
    link.focus()
    top = link.bounding_box()["y"]
    site.install(job.planned[0], timezone.now() - timedelta(minutes=5))
    page.clock.fast_forward(21_000)
    expect(link).to_have_text("Curing 3")
    expect(link).to_be_focused()
    assert link.bounding_box()["y"] == pytest.approx(top, abs=2)
