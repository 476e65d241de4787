"""Turning push messages on and off for a browser."""

from cryptography.hazmat.primitives.asymmetric import ec
from django.db import transaction
from django.utils import timezone
from django.utils.http import urlsafe_base64_decode
from django.utils.translation import gettext as _

from apps.engine.messages import Refused, say
from apps.notifications.channels import Undelivered, push
from apps.notifications.models import Subscription
from apps.projects.models import User

MAX_DEVICES = 20


@transaction.atomic
def subscribe(*, user: User, endpoint: str, p256dh: str, auth: str) -> None:
    if not push.is_known_service(endpoint):
        raise Refused(say("This browser uses a push service that Holdfast does not know."), field="endpoint")
    if not _are_keys(p256dh, auth):
        raise Refused(say("The subscription's keys are damaged. Turn notifications off and on again."), field="keys")
    # On a shared phone, what was waiting for the last person must not reach the next.
    Subscription.objects.filter(endpoint=endpoint).exclude(user=user).delete()
    facts = {"user": user, "p256dh": p256dh, "auth": auth, "created_at": timezone.now()}
    Subscription.objects.update_or_create(endpoint=endpoint, defaults=facts)
    for oldest in user.subscriptions.order_by("-created_at")[MAX_DEVICES:]:
        oldest.delete()


def _are_keys(p256dh: str, auth: str) -> bool:
    try:
        point = urlsafe_base64_decode(p256dh)
        ec.EllipticCurvePublicKey.from_encoded_point(ec.SECP256R1(), point)
        return len(point) == 65 and len(urlsafe_base64_decode(auth)) == 16
    except ValueError:
        return False


def unsubscribe(*, user: User, endpoint: str) -> None:
    user.subscriptions.filter(endpoint=endpoint).delete()


def send_test(*, user: User, endpoint: str) -> tuple[bool, str]:
    """Send at once, past the outbox, so that the person learns whether it went and why not."""
    device = user.subscriptions.filter(endpoint=endpoint).first()
    if device is None:
        return False, _("Notifications are not turned on for this device.")
    text = {"title": "Holdfast", "body": _("Notifications work on this device.")}
    try:
        push.push(device, {"id": 0, "kind": "test", "path": "/field/", "tag": "holdfast-test", **text})
    except Undelivered as failure:
        return False, _("The test was not sent: %(cause)s") % {"cause": failure}
    return True, _("The test was sent. It should appear in a few seconds.")
