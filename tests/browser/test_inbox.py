from playwright.sync_api import expect

from apps.installation.cure import sweep_cures
from apps.notifications.models import Webhook
from apps.notifications.services.webhooks import ping_webhook
from tests.browser.fixtures import assert_usable


def test_a_cure_rings_the_bell_of_an_open_page(site, visit):
    anchors = site.anchors(2)
    site.supervisor.notifications.all().delete()
    page = visit(site.supervisor, "/inbox/choices/", phone=True)
    count = page.locator(".bell-count")
    expect(count).to_be_hidden()
    site.install(anchors)
    sweep_cures()
    expect(page.locator(".toast", has_text="Cured: A1, A2")).to_be_visible()
    expect(count).to_have_text(str(site.supervisor.notifications.count()))
    assert_usable(page)

    page.locator(".bell").click()
    expect(page.locator(".unread", has_text="Cured: A1, A2")).to_be_visible()
    assert_usable(page)
    page.get_by_role("button", name="Mark all as read").click()
    expect(page.locator(".unread")).to_have_count(0)
    expect(count).to_be_hidden()


def test_the_webhook_pages_suit_a_phone(site, visit):
    webhook = Webhook.objects.create(url=f"http://127.0.0.1/{'long' * 30}", kinds=["cure-complete"])
    ping_webhook(administrator=site.administrator, webhook=webhook)
    for path in ["", f"{webhook.pk}/", "new/"]:
        page = visit(site.administrator, f"/webhooks/{path}", phone=True)
        assert_usable(page)
