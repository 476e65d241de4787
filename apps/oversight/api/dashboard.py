from drf_spectacular.utils import extend_schema, extend_schema_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from apps.common.api import MessageField
from apps.oversight.selectors.dashboard import dashboard_of
from apps.projects.api.base import ProjectView
from apps.quality.api.lot_serializers import LotSerializer


class DashboardTroubleSerializer(serializers.Serializer):
    code = serializers.CharField()
    message = MessageField()


class LinkSerializer(serializers.Serializer):
    text = MessageField()
    path = serializers.CharField(allow_blank=True)


class NeedSerializer(serializers.Serializer):
    code = serializers.CharField()
    title = MessageField()
    count = serializers.IntegerField(source="figure")
    path = serializers.CharField()
    notes = LinkSerializer(many=True)


@extend_schema_serializer(component_name="AnchorProgress")
class ProgressSerializer(serializers.Serializer):
    total = serializers.IntegerField(help_text="Without withdrawn and rejected anchors.")
    accepted = serializers.IntegerField()
    states = serializers.DictField(child=serializers.IntegerField())
    path = serializers.CharField()


class OfASheetSerializer(serializers.Serializer):
    sheet = serializers.IntegerField(source="sheet.pk")
    sheet_number = serializers.IntegerField(source="sheet.number")
    title = serializers.CharField(source="sheet.title")


class SheetProgressSerializer(OfASheetSerializer):
    progress = ProgressSerializer()


class NextCureSerializer(OfASheetSerializer):
    anchors = serializers.IntegerField()
    first_end_at = serializers.DateTimeField(help_text="Rounded up to the minute.")
    last_end_at = serializers.DateTimeField(allow_null=True, help_text="Null while any of them has no end.")
    path = serializers.CharField()


class DaySerializer(serializers.Serializer):
    day = serializers.DateField()
    injected = serializers.IntegerField()
    accepted = serializers.IntegerField()


class ShareSerializer(serializers.Serializer):
    name = MessageField()
    anchors = serializers.IntegerField()
    out_of = serializers.IntegerField(allow_null=True)
    path = serializers.CharField()


class DashboardSerializer(serializers.Serializer):
    at = serializers.DateTimeField()
    next_shift_at = serializers.DateTimeField()
    troubles = DashboardTroubleSerializer(many=True)
    needs = NeedSerializer(many=True)
    progress = ProgressSerializer()
    sheets = SheetProgressSerializer(many=True)
    days = DaySerializer(many=True)
    cures = NextCureSerializer(many=True)
    lots = LotSerializer(many=True)
    causes = ShareSerializer(many=True)
    crews = ShareSerializer(many=True)
    batches = ShareSerializer(many=True)


class DashboardView(ProjectView):
    serializer_class = DashboardSerializer

    @extend_schema(operation_id="projects_dashboard_retrieve")
    def get(self, request: Request, code: str) -> Response:
        """What needs the caller, and the figures of the dashboard. Each `path` is the page that lists a figure."""
        return self.answer(dashboard_of(self.project, self.caller))
