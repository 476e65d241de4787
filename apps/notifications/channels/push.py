"""Web Push (RFC 8030), encrypted (RFC 8291) and signed (RFC 8292)."""

import json
import re
from email.utils import parseaddr
from typing import Any
from urllib.parse import urlsplit

import requests
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat
from django.conf import settings
from py_vapid import Vapid, b64urlencode

from apps.common.language import tell
from apps.notifications.channels import Undelivered, check_status, one_line
from apps.notifications.models import Delivery, PushKey, Subscription

# A browser names the address that the server will call, so only the browsers' own services are believed.
KNOWN_SERVICES = re.compile(
    r"https://(fcm\.googleapis\.com|jmt17\.google\.com"
    r"|([a-z0-9-]+\.)+(push\.services\.mozilla\.com|notify\.windows\.com|push\.apple\.com))(:443)?/"
)
# A phone that is below ground from Friday to Monday still gets its messages.
TTL_S = 3 * 24 * 3600
TIMEOUT_S = 10
# A service must take 4096 bytes, of which encryption uses 103.
MAX_PAYLOAD_BYTES = 3993


def is_known_service(endpoint: str) -> bool:
    extra = tuple(f"{origin.rstrip('/')}/" for origin in settings.HOLDFAST_PUSH_ORIGINS)
    return bool(KNOWN_SERVICES.match(endpoint)) or endpoint.startswith(extra)


def _new_key() -> str:
    key = Vapid()
    key.generate_keys()
    return key.private_pem().decode()


def _signing_key() -> Vapid:
    stored, _ = PushKey.objects.get_or_create(pk=1, defaults={"private_pem": _new_key})
    return Vapid.from_pem(stored.private_pem.encode())


def public_key() -> str:
    """What a browser needs as its `applicationServerKey`."""
    return b64urlencode(_signing_key().public_key.public_bytes(Encoding.X962, PublicFormat.UncompressedPoint))


def _contact() -> str:
    """Apple refuses a contact with a name or brackets, or at localhost; the signing library one with a port."""
    site = urlsplit(settings.HOLDFAST_URL)
    if site.scheme == "https" and "." in site.netloc:
        return f"https://{site.hostname}"
    sender = parseaddr(settings.DEFAULT_FROM_EMAIL)[1]
    return f"mailto:{sender if '.' in sender.partition('@')[2] else 'holdfast@localhost'}"


def send(delivery: Delivery) -> None:
    notification = delivery.notification
    assert notification
    assert delivery.subscription
    message = {
        "id": notification.pk,
        "kind": notification.kind,
        "title": one_line(f"{notification.project.code}: {tell(notification.title)}", 150),
        "body": one_line(tell(notification.body), 500),
        "path": notification.path,
        # A repeat takes the place of the first on the screen.
        "tag": f"holdfast-{notification.pk}",
    }
    if len(_encode(message)) > MAX_PAYLOAD_BYTES:
        message["path"] = "/inbox/"
    push(delivery.subscription, message)


def _encode(message: dict[str, Any]) -> bytes:
    return json.dumps(message, ensure_ascii=False).encode()


def push(device: Subscription, message: dict[str, Any]) -> None:
    # It brings aiohttp with it, which would slow the start of every command.
    from pywebpush import WebPushException, webpush

    if not is_known_service(device.endpoint):
        raise Undelivered("This push service is not allowed.", final=True)
    with requests.Session() as session:
        session.max_redirects = 0
        try:
            webpush(
                {"endpoint": device.endpoint, "keys": {"p256dh": device.p256dh, "auth": device.auth}},
                _encode(message),
                vapid_private_key=_signing_key(),
                vapid_claims={"sub": _contact()},
                ttl=TTL_S,
                timeout=TIMEOUT_S,
                # At normal urgency, a dozing phone may hold a message back until it wakes.
                headers={"Urgency": "high"},
                requests_session=session,
            )
        except requests.RequestException as error:
            # Its text holds the endpoint, which is a secret.
            raise Undelivered(f"The push service did not answer ({type(error).__name__}).") from None
        except WebPushException as refusal:
            answer = refusal.response
            if answer is None:
                raise Undelivered(refusal.message, final=True) from None
            if answer.status_code in {404, 410}:
                device.delete()
                raise Undelivered("The subscription has ended.", final=True) from None
            check_status(answer.status_code, answer.headers.get("Retry-After"), answer.text[:100])
