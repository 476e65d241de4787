import re
import tomllib

import pytest
from prometheus_client.parser import text_string_to_metric_families

from apps.engine.messages import verbatim
from apps.notifications.services import notify
from tests.services import ROOT

# Set by Holdfast itself.
INTERNAL = {"DJANGO_SETTINGS_MODULE", "PROMETHEUS_MULTIPROC_DIR"}


def test_the_manual_lists_every_variable():
    code = "".join(path.read_text() for path in (ROOT / "config").glob("*.py"))
    readers = r"env\.\w+\(|environ\.get\(|environ\[|choice\(|text\(|mail_sender\(|whole_number\("
    read = set(re.findall(rf'(?:{readers})"([A-Z0-9_]+)"', code)) - INTERNAL
    example = set(re.findall(r"^#?([A-Z0-9_]+)=", (ROOT / ".env.example").read_text(), re.MULTILINE))
    manual = (ROOT / "docs/operation.md").read_text()
    assert {"HOLDFAST_DATA", "S3_BUCKET", "EMAIL_SECURITY"} <= read
    assert [name for name in read | example if f"`{name}`" not in manual] == []


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("HOLDFAST_URL", "holdfast.example.com"),
        ("EMAIL_SECURITY", "ssl"),
        ("EMAIL_PORT", "smtp"),
        ("EMAIL_PASSWORD", "hasło"),
        ("EMAIL_FROM", "Holdfast"),
    ],
)
def test_a_bad_variable_is_named(holdfast, name, value):
    holdfast.env[name] = value
    refused = holdfast.run("serve", "--port", 0, check=False)
    assert refused.returncode == 1
    assert refused.stderr.startswith(f"{name} must be")


def test_secrets_and_the_sender_are_taken_as_they_are_set(holdfast):
    given = {"EMAIL_PASSWORD": "$ecret", "HOLDFAST_SECRET_KEY": "$key", "EMAIL_FROM": "Budowa Łódź <a@example.com>"}
    holdfast.env |= given
    script = "from config.settings import *; print(EMAIL_HOST_PASSWORD, SECRET_KEY, DEFAULT_FROM_EMAIL, sep='|')"
    assert holdfast.python("-c", script).stdout.strip().split("|") == list(given.values())


def test_the_version_is_holdfasts_own_and_asking_makes_no_data_folder(holdfast):
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert holdfast.run("--version").stdout == f"Holdfast {version}\n"
    assert not holdfast.folder.exists()


def test_metrics_need_their_token_and_show_the_outbox(site, client, settings, mail):
    assert client.get("/metrics", headers={"Authorization": "Bearer "}).status_code == 404
    settings.HOLDFAST_METRICS_TOKEN = "for-prometheus"
    assert site.client(site.administrator).get("/metrics").status_code == 401
    text = verbatim("Text")
    notify(
        recipients=[site.tester, site.viewer], project=site.project, kind="test-due", title=text, body=text, path="/"
    )
    answer = client.get("/metrics", headers={"Authorization": "Bearer for-prometheus"})
    families = {family.name: family.samples for family in text_string_to_metric_families(answer.text)}
    waiting = {sample.labels["channel"]: sample.value for sample in families["holdfast_outbox_waiting"]}
    assert waiting == {"email": 2, "push": 0, "webhook": 0}
