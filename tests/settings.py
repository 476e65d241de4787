"""The real settings, in a data folder of their own. With TEST_DATABASE_URL the tests run on PostgreSQL."""

import atexit
import os
import shutil
import tempfile

os.environ["HOLDFAST_DATA"] = tempfile.mkdtemp(prefix="holdfast-test-")
os.environ["DATABASE_URL"] = os.environ.get("TEST_DATABASE_URL", "")
os.environ["REDIS_URL"] = os.environ["EMAIL_HOST"] = os.environ["S3_BUCKET"] = ""
# Playwright keeps an event loop running in the test's thread, which Django takes for asynchronous code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"
atexit.register(shutil.rmtree, os.environ["HOLDFAST_DATA"], ignore_errors=True)

from config.settings import *  # noqa: F403
from config.settings import DATABASES, HOLDFAST_DATA

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
DATABASES["default"]["CONN_MAX_AGE"] = 0
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, so that the live server's threads have connections and locks of their own, as in production.
    DATABASES["default"]["TEST"] = {"NAME": HOLDFAST_DATA / "test.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF"
else:
    DATABASES["default"]["TEST"] = {"NAME": f"test_holdfast_{os.getpid()}"}
# Without this, every test client would list all static files again.
WHITENOISE_AUTOREFRESH = True
