"""Which addresses a webhook may call."""

import ipaddress
import re
import socket
from typing import NamedTuple
from urllib.parse import urlsplit

from django.conf import settings

from apps.engine.messages import Refused, say

GLOBAL_IPV6 = ipaddress.ip_network("2000::/3")


class Target(NamedTuple):
    secure: bool
    host: str
    port: int
    path: str
    addresses: list[str]


def is_public(address: str) -> bool:
    ip = ipaddress.ip_address(address)
    # An IPv6 address may wrap an IPv4 one, which a gateway would unwrap on the inside.
    if isinstance(ip, ipaddress.IPv6Address) and (ip not in GLOBAL_IPV6 or ip.sixtofour or ip.teredo):
        return False
    return ip.is_global and not ip.is_multicast


def resolve(url: str) -> Target:
    """Look the host up and check each of its addresses. Connect to those alone: a second look-up may differ."""
    malformed = Refused(
        say("Give an address that starts with https:// or http://, with no spaces and no password."), field="url"
    )
    try:
        parts = urlsplit(url)
        host, port = parts.hostname, parts.port or (443 if parts.scheme == "https" else 80)
    except ValueError:
        raise malformed from None
    if not (host and re.fullmatch(r"https?://[!-~]+", url)) or "@" in parts.netloc:
        raise malformed
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        raise Refused(say("The host {host} was not found.", host=host), field="url") from None
    addresses = [str(entry[4][0]) for entry in found]
    if not (settings.HOLDFAST_PRIVATE_WEBHOOKS or all(map(is_public, addresses))):
        raise Refused(
            say("{host} is a private address. To allow those, set HOLDFAST_PRIVATE_WEBHOOKS on the server.", host=host),
            field="url",
        )
    path = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
    return Target(parts.scheme == "https", host, port, path, addresses)
