import hashlib
import hmac
import json
import socket
import ssl
import threading
import time
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException, HTTPSConnection

from apps.engine.messages import Refused
from apps.notifications.channels import Undelivered, check_status
from apps.notifications.channels.addresses import Target, resolve
from apps.notifications.models import Delivery

TIMEOUT_S = 10.0


def send(delivery: Delivery) -> None:
    assert delivery.webhook
    body = json.dumps({"id": str(delivery.uuid), **delivery.event}).encode()
    timestamp = str(int(time.time()))
    signature = hmac.new(delivery.webhook.secret.encode(), f"{timestamp}.".encode() + body, hashlib.sha256)
    headers = {
        "Content-Type": "application/json",
        "User-Agent": "Holdfast",
        "Holdfast-Timestamp": timestamp,
        "Holdfast-Signature": f"sha256={signature.hexdigest()}",
    }
    try:
        _post(resolve(delivery.webhook.url), body, headers)
    except Refused as refusal:
        raise Undelivered(str(refusal)) from None
    except HTTPException:
        raise Undelivered("There was no HTTP answer in time.") from None


def _post(target: Target, body: bytes, headers: dict[str, str]) -> None:
    """Uses no proxy, follows no redirect and reads no body, so the checked address is the only one reached."""
    kind = HTTPSConnection if target.secure else HTTPConnection
    with closing(kind(target.host, target.port)) as connection:
        connection.sock = _connect(target)
        if target.secure:
            connection.sock = ssl.create_default_context().wrap_socket(connection.sock, server_hostname=target.host)
        # A socket's time-out starts again with every byte, so a trickle could outlast the lease.
        deadline = threading.Timer(TIMEOUT_S, _hang_up, [connection.sock])
        deadline.start()
        try:
            connection.request("POST", target.path, body, headers)
            with connection.getresponse() as answer:
                check_status(answer.status, answer.getheader("Retry-After"))
        finally:
            deadline.cancel()


def _connect(target: Target) -> socket.socket:
    *first, last = target.addresses[:4]
    for address in first:
        with suppress(OSError):
            return socket.create_connection((address, target.port), TIMEOUT_S)
    return socket.create_connection((last, target.port), TIMEOUT_S)


def _hang_up(line: socket.socket) -> None:
    with suppress(OSError):
        line.shutdown(socket.SHUT_RDWR)
