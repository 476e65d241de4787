"""Files on S3-compatible storage."""

import os
from importlib.util import find_spec
from typing import Any

from django.core.exceptions import ImproperlyConfigured


def s3_storage() -> dict[str, Any]:
    if not find_spec("storages"):
        raise ImproperlyConfigured('S3_BUCKET needs the extra "s3": pip install ".[s3]"')
    from botocore.config import Config

    endpoint = os.environ.get("S3_ENDPOINT") or None
    client = Config(
        # The defaults of 60 s and five attempts would hold a request for minutes.
        connect_timeout=5,
        read_timeout=30,
        retries={"mode": "standard", "total_max_attempts": 3},
        signature_version="s3v4",
        s3={"addressing_style": "path" if endpoint else "auto"},
        # Several S3-compatible servers refuse the checksums that boto3 adds by default.
        request_checksum_calculation="when_required",
        response_checksum_validation="when_required",
    )
    options = {
        "bucket_name": os.environ["S3_BUCKET"],
        "endpoint_url": endpoint,
        "region_name": os.environ.get("S3_REGION") or "us-east-1",
        "access_key": os.environ.get("S3_ACCESS_KEY") or None,
        "secret_key": os.environ.get("S3_SECRET_KEY") or None,
        "location": os.environ.get("S3_PREFIX", "").strip("/"),
        # By default a file is read whole into memory, and a dossier may be gigabytes.
        "max_memory_size": 8 * 2**20,
        "client_config": client,
    }
    return {"BACKEND": "storages.backends.s3.S3Storage", "OPTIONS": options}
