from django.middleware.csrf import get_token
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from apps.common.api import valid
from apps.installation.phone.changes import changes_for
from apps.installation.phone.payloads import describe_user
from apps.installation.services.phones import note_sync
from apps.projects.access import person

MOST_WANTED = 200


class SyncUserSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    username = serializers.CharField()
    name = serializers.CharField()
    language = serializers.CharField(allow_blank=True)


class GreetingSerializer(serializers.Serializer):
    now = serializers.DateTimeField(help_text="The server's time.")
    user = SyncUserSerializer()
    csrf_token = serializers.CharField(help_text="It stops working when anyone signs in.")


class SyncSerializer(serializers.Serializer):
    device = serializers.UUIDField(help_text="The phone's own name for itself.")
    cursors = serializers.DictField(
        child=serializers.IntegerField(), default=dict, help_text="By project code, the `cursor` last given."
    )
    want = serializers.ListField(
        child=serializers.CharField(max_length=200),
        max_length=MOST_WANTED,
        default=list,
        help_text="Codes of sheets to send whole.",
    )
    unsent = serializers.IntegerField(min_value=0, max_value=10**9, default=0)
    refused = serializers.IntegerField(min_value=0, max_value=10**9, default=0)
    oldest_unsent_at = serializers.DateTimeField(required=False, allow_null=True)


class ChangesSerializer(serializers.Serializer):
    now = serializers.DateTimeField(help_text="The server's time.")
    user = SyncUserSerializer()
    projects = serializers.ListField(child=serializers.DictField(), help_text="Each with its cursor and registers.")
    sheets = serializers.ListField(child=serializers.DictField(), help_text="Each with its changed anchors, or whole.")
    fetch = serializers.ListField(child=serializers.CharField(), help_text="Codes of sheets to ask for in `want`.")


class SyncView(APIView):
    @extend_schema(responses=GreetingSerializer)
    def get(self, request: Request) -> Response:
        """Who is signed in. A phone asks before it sends an outbox, which belongs to one person."""
        token = get_token(request._request)
        return Response({"now": timezone.now(), "user": describe_user(person(request)), "csrf_token": token})

    @extend_schema(request=SyncSerializer, responses=ChangesSerializer)
    def post(self, request: Request) -> Response:
        """Report on a phone, and get what has changed in the caller's projects since its cursors."""
        user, report = person(request), valid(SyncSerializer, request.data)
        changes = changes_for(user, cursors=report.pop("cursors"), want=report.pop("want"))
        note_sync(user=user, project_codes=[found["code"] for found in changes.projects if found["steps"]], **report)
        return Response({**changes._asdict(), "user": describe_user(user), "now": timezone.now()})
