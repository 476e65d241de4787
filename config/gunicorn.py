"""Settings for `gunicorn -c python:config.gunicorn`."""

import os
import shutil
import tempfile
from typing import Any

from config.environment import whole_number
from config.logs import logging_config

wsgi_app = "config.wsgi:application"
bind = os.environ.get("HOLDFAST_BIND") or "127.0.0.1:8000"
workers = whole_number("WEB_CONCURRENCY", 2)
threads = 8
# Longer than Caddy keeps an idle connection, or it would send a request down one that is just being closed.
keepalive = 130
graceful_timeout = 8
control_socket_disable = True
logconfig_dict = logging_config()

# Each process writes its request counts here, and the metrics route adds them up.
_counts = os.environ["PROMETHEUS_MULTIPROC_DIR"] = tempfile.mkdtemp(prefix="holdfast-metrics-")


def on_exit(server: Any) -> None:
    shutil.rmtree(_counts, ignore_errors=True)
