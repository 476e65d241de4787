import os
import signal
import socket
from contextlib import nullcontext, suppress
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser
from django.core.wsgi import get_wsgi_application
from waitress.server import create_server

from apps.notifications.channels.push import public_key
from apps.operations.schema import migrate
from apps.operations.sweep_thread import sweeping
from apps.projects.services.setup import setup_path

EVERY_ADDRESS = {"0.0.0.0", "::"}


class Command(BaseCommand):
    help = "Migrates the database and serves Holdfast."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--demo", action="store_true", help="first make the sample project DEMO, if it is missing")
        parser.add_argument("--port", type=int, default=8000, help="default: 8000; 0 takes any free port")
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on; default: 127.0.0.1")

    def handle(self, *, demo: bool, port: int, host: str, **options: Any) -> None:
        for stop in (signal.SIGINT, signal.SIGTERM):
            signal.signal(stop, signal.default_int_handler)
        # The port comes first: if it is taken, the demo's passwords must not be spent on a server that never starts.
        with suppress(KeyboardInterrupt), _listen(host, port) as listener:
            self._settle_address(host, listener.getsockname()[1])
            migrate()
            public_key()
            if demo:
                self._make_demo()
            with nullcontext() if settings.REDIS_URL else sweeping():
                server = create_server(
                    get_wsgi_application(),
                    sockets=[listener],
                    threads=8,
                    connection_limit=500,
                    asyncore_use_poll=True,
                    ident="Holdfast",
                    # A little over Holdfast's own limit, which gives the clearer answer.
                    max_request_body_size=2 * settings.MAX_REQUEST_BYTES,
                    clear_untrusted_proxy_headers=not settings.BEHIND_PROXY,
                )
                self._greet()
                server.run()
        self._say("Holdfast has stopped.")

    def _settle_address(self, host: str, port: int) -> None:
        if os.environ.get("HOLDFAST_URL"):
            return
        if host in EVERY_ADDRESS:
            self._say("For other devices to be let in, set HOLDFAST_URL to the address that they will use.")
            host = "127.0.0.1" if host == "0.0.0.0" else "::1"
        name = f"[{host}]" if ":" in host else host
        settings.HOLDFAST_URL = f"http://{name}:{port}"
        settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS, name]
        settings.CSRF_TRUSTED_ORIGINS = [settings.HOLDFAST_URL]

    def _make_demo(self) -> None:
        from apps.operations.demo import make_demo

        if passwords := make_demo():
            self._say("The sample project DEMO is ready. These passwords are shown only once:\n")
            self._say("".join(f"  {name:<14}{password}\n" for name, password in passwords.items()) + "\n")
        else:
            self._say("The sample project DEMO is there already. For a new password: holdfast changepassword USER")

    def _greet(self) -> None:
        self._say(f"Data is kept in {settings.HOLDFAST_DATA}")
        if not settings.EMAIL_HOST:
            self._say("No e-mail will be sent, because EMAIL_HOST is not set. Messages still reach the inbox.")
        if settings.REDIS_URL:
            self._say("REDIS_URL is set, so cure timers and deliveries need a Celery worker and beat.")
        if path := setup_path():
            self._say(f"Make the first administrator at {settings.HOLDFAST_URL}{path}")
        self._say(f"Holdfast is running at {settings.HOLDFAST_URL}/ (Ctrl-C stops it)")

    def _say(self, line: str) -> None:
        self.stdout.write(line)
        self.stdout.flush()


def _listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise CommandError("The port must be from 0 to 65535.")
    listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
    if os.name == "posix":
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((host, port))
        # Only a listening socket keeps a second server off the port.
        listener.listen()
    except OSError as error:
        listener.close()
        raise CommandError(
            f"Holdfast cannot listen on {host}, port {port}: {error.strerror}. Choose another with --port or --host."
        ) from None
    return listener
