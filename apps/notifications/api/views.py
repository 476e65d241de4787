import django_filters
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from apps.common.api import NewestFirst, valid
from apps.notifications import selectors
from apps.notifications.api import serializers
from apps.notifications.channels.push import public_key
from apps.notifications.kinds import PERSONAL_CHANNELS
from apps.notifications.models import Notification
from apps.notifications.services import devices, inbox
from apps.projects.access import person


class InboxFilter(django_filters.FilterSet):
    unread = django_filters.BooleanFilter("read_at", "isnull")
    project = django_filters.CharFilter("project__code")

    class Meta:
        model = Notification
        fields = ["kind"]


class Inbox(ListAPIView):
    """The caller's messages, newest first."""

    queryset = Notification.objects.none()
    serializer_class = serializers.NotificationSerializer
    pagination_class = NewestFirst
    filterset_class = InboxFilter

    def get_queryset(self) -> QuerySet[Notification]:
        return selectors.inbox(person(self.request))


@extend_schema(responses=serializers.UnreadSerializer)
@api_view(["GET"])
def unread(request: Request) -> Response:
    """How many of the caller's messages are unread."""
    return Response(selectors.unread_summary(person(request)))


@extend_schema(request=serializers.MarkReadSerializer, responses=serializers.UnreadSerializer)
@api_view(["POST"])
def mark_read(request: Request) -> Response:
    """Mark messages as read."""
    inbox.mark_read(user=person(request), **valid(serializers.MarkReadSerializer, request.data))
    return Response(selectors.unread_summary(person(request)))


@extend_schema(request=serializers.NotificationChoicesSerializer, responses=serializers.NotificationChoicesSerializer)
@api_view(["GET", "PUT"])
def choices(request: Request) -> Response:
    """Which kinds the caller gets by e-mail and by push. A choice that is left out stays as it is."""
    user = person(request)
    if request.method == "PUT":
        rows = valid(serializers.NotificationChoicesSerializer, request.data)["choices"]
        wanted = {(row["kind"], way.value): row.get(way) for row in rows for way in PERSONAL_CHANNELS}
        inbox.set_choices(user=user, wanted={choice: on for choice, on in wanted.items() if on is not None})
    return Response({"choices": selectors.choices_of(user), "email_available": selectors.email_available(user)})


def _push_setup(request: Request) -> Response:
    return Response({"public_key": public_key(), "devices": person(request).subscriptions.count()})


@extend_schema(responses=serializers.PushSetupSerializer)
@api_view(["GET"])
def push_setup(request: Request) -> Response:
    """The key that a browser subscribes with."""
    return _push_setup(request)


@extend_schema(request=serializers.PushSubscriptionSerializer, responses=serializers.PushSetupSerializer)
@api_view(["POST"])
def subscribe(request: Request) -> Response:
    """Push the caller's messages to a browser. Takes `PushSubscription.toJSON()`, and is safe to repeat."""
    given = valid(serializers.PushSubscriptionSerializer, request.data)
    devices.subscribe(user=person(request), endpoint=given["endpoint"], **given["keys"])
    return _push_setup(request)


@extend_schema(request=serializers.PushDeviceSerializer, responses=serializers.PushSetupSerializer)
@api_view(["POST"])
def unsubscribe(request: Request) -> Response:
    """Stop pushing to one of the caller's browsers."""
    devices.unsubscribe(user=person(request), **valid(serializers.PushDeviceSerializer, request.data))
    return _push_setup(request)


@extend_schema(request=serializers.PushDeviceSerializer, responses=serializers.PushTestSerializer)
@api_view(["POST"])
def push_test(request: Request) -> Response:
    """Push a test to one of the caller's browsers."""
    sent, detail = devices.send_test(user=person(request), **valid(serializers.PushDeviceSerializer, request.data))
    return Response({"sent": sent, "detail": detail})
