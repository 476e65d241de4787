import json

import pytest
from django.core.management import call_command
from drf_spectacular.drainage import reset_generator_stats


@pytest.fixture(scope="session")
def document(tmp_path_factory):
    """Today's OpenAPI document. A warning while it is made, or a breach of OpenAPI itself, is an error."""
    file = tmp_path_factory.mktemp("api") / "openapi.json"
    reset_generator_stats()
    call_command("spectacular", "--fail-on-warn", "--validate", format="openapi-json", file=str(file))
    return json.loads(file.read_bytes())
