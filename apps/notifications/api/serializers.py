from rest_framework import serializers

from apps.common.api import MessageField
from apps.notifications.kinds import Kind
from apps.notifications.models import Notification

MAX_ID = 2**63 - 1


class NotificationSerializer(serializers.ModelSerializer):
    project = serializers.CharField(source="project.code")
    title = MessageField()
    body = MessageField()
    anchors = serializers.ListField(source="subjects", child=serializers.IntegerField())

    class Meta:
        model = Notification
        fields = ["id", "kind", "project", "title", "body", "path", "anchors", "created_at", "read_at"]


class MarkReadSerializer(serializers.Serializer):
    ids = serializers.ListField(
        child=serializers.IntegerField(min_value=0, max_value=MAX_ID),
        required=False,
        max_length=1000,
        help_text="Without it, every message is marked.",
    )


class UnreadSerializer(serializers.Serializer):
    unread = serializers.IntegerField()
    newest = serializers.IntegerField(help_text="The id of the newest unread message, or 0.")


class NotificationChoiceSerializer(serializers.Serializer):
    kind = serializers.ChoiceField(Kind.choices)
    label = serializers.CharField(read_only=True)  # type: ignore[assignment]
    email = serializers.BooleanField(required=False, allow_null=True)
    push = serializers.BooleanField(required=False, allow_null=True, help_text="Null for a kind that is never pushed.")


class NotificationChoicesSerializer(serializers.Serializer):
    choices = serializers.ListField(child=NotificationChoiceSerializer(), max_length=100)
    email_available = serializers.BooleanField(read_only=True, help_text="There is a mail server and an address.")


class PushSetupSerializer(serializers.Serializer):
    public_key = serializers.CharField(help_text="The applicationServerKey, in base64url.")
    devices = serializers.IntegerField()


class PushDeviceSerializer(serializers.Serializer):
    endpoint = serializers.CharField(max_length=2000)


class PushKeysSerializer(serializers.Serializer):
    p256dh = serializers.RegexField(r"^[A-Za-z0-9_-]+=*$", max_length=100)
    auth = serializers.RegexField(r"^[A-Za-z0-9_-]+=*$", max_length=30)


class PushSubscriptionSerializer(PushDeviceSerializer):
    keys = PushKeysSerializer()


class PushTestSerializer(serializers.Serializer):
    sent = serializers.BooleanField()
    detail = serializers.CharField()
