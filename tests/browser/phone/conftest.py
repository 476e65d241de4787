import time

import pytest
from django.test import Client

from tests.browser.fixtures import PATIENCE_MS, PHONE
from tests.browser.phone.crew import Crew
from tests.browser.phone.server import Server


class Handset(Crew):
    """A phone's browser. With a `profile` folder it keeps its data over a restart."""

    def __init__(self, server, launch):
        super().__init__(None)
        self.server, self.launch, self.errors = server, launch, []
        self.switch_on()

    def switch_on(self):
        self.context = self.launch()
        self.context.set_default_timeout(PATIENCE_MS)
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.errors.append(error.stack or str(error)))
        self.page.on("console", lambda line: "Content Security" in line.text and self.errors.append(line.text))

    def sign_in(self, user):
        client = Client()
        client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
        cookie = {"name": "sessionid", "value": client.session.session_key, "expires": time.time() + 86400}
        self.context.add_cookies([cookie | {"url": self.server.url}])

    def start(self, path="/field/"):
        self.page.goto(self.server.url + path)

    def restart(self):
        self.context.close()
        self.switch_on()
        self.start()

    def wait_until_kept(self):
        """Until the app and its sheets are on the phone."""
        self.page.evaluate("""async () => {
            await navigator.serviceWorker.ready;
            await (await import('/static/field/link/sync.js')).sync();
        }""")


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
