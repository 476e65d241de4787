import pytest

from tests.browser.fixtures import PHONE
from tests.browser.phone.crew import Handset
from tests.browser.phone.server import Server


@pytest.fixture
def server(transactional_db):
    server = Server()
    yield server
    server.stop()


@pytest.fixture
def phone(server, browser, playwright, chromium_path, tmp_path):
    """`phone(user)` starts the app, signed in. Only a test that needs the service worker pays for it."""
    handsets = []

    def pick_up(user, path="/field/", *, kept=False, restartable=False, prepare=None, **options):
        options = PHONE | {"service_workers": "allow" if kept or restartable else "block"} | options

        def launch():
            if not restartable:
                return browser.new_context(**options)
            return playwright.chromium.launch_persistent_context(tmp_path, executable_path=chromium_path, **options)

        handsets.append(handset := Handset(server, launch))
        if prepare:
            prepare(handset.page)
        handset.sign_in(user)
        handset.start(path)
        if kept or restartable:
            handset.wait_until_kept()
        return handset

    yield pick_up
    for handset in handsets:
        handset.context.close()
    assert [error for handset in handsets for error in handset.errors] == []
