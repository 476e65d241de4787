from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import get_language
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from apps.common.api import NewestFirst
from apps.common.language import tell
from apps.oversight.handover import services
from apps.oversight.handover.selectors import dossier_response, handovers_of, open_items_of
from apps.oversight.models import Handover
from apps.projects.api.base import ProjectView


class OpenItemSerializer(serializers.Serializer):
    code = serializers.CharField()
    count = serializers.IntegerField()
    text = serializers.CharField()


class HandoverSerializer(serializers.ModelSerializer):
    sheets = serializers.ListField(child=serializers.IntegerField(), help_text="Empty for the whole project.")
    stage = serializers.CharField(help_text=f"One of: {', '.join(Handover.Stage.values)}.")
    language = serializers.CharField()
    requested_by = serializers.CharField(source="requested_by.username")
    open_items = serializers.SerializerMethodField(help_text="Null until the dossier has been made.")

    class Meta:
        model = Handover
        fields = [
            *("number", "sheets", "language", "requested_by", "requested_at", "stage", "percent", "as_of", "size"),
            *("sha256", "chain_length", "chain_head", "open_items"),
        ]

    @extend_schema_field(OpenItemSerializer(many=True, allow_null=True))
    def get_open_items(self, handover: Handover) -> list[dict[str, Any]] | None:
        items = [{"code": one.code, "count": one.number, "text": tell(one.text)} for one in open_items_of(handover)]
        return items if handover.as_of else None


class NewHandoverSerializer(serializers.Serializer):
    sheets = serializers.ListField(
        child=serializers.IntegerField(min_value=1),
        default=list,
        max_length=10_000,
        help_text="The sheets' numbers. Leave it out for the whole project.",
    )
    language = serializers.ChoiceField(settings.LANGUAGES, required=False, help_text="By default, the caller's.")


@extend_schema(tags=["handover"])
class Handovers(mixins.ListModelMixin, ProjectView):
    serializer_class = HandoverSerializer
    pagination_class = NewestFirst
    queryset = Handover.objects.none()

    def get_queryset(self) -> QuerySet[Handover]:
        return handovers_of(self.project)

    def get(self, request: Request, code: str) -> Response:
        """The project's dossiers, the newest first."""
        return self.list(request)

    @extend_schema(request=NewHandoverSerializer, responses={202: HandoverSerializer})
    def post(self, request: Request, code: str) -> Response:
        """Ask for a dossier. It is built in the background: read it until its `stage` is `ready`."""
        services.require_handing_over(self.caller, self.project)
        given: dict[str, Any] = {"language": get_language()} | self.given(NewHandoverSerializer)
        return self.answer(services.request_handover(project=self.project, by=self.caller, **given), 202)


@extend_schema(tags=["handover"])
class OneHandover(ProjectView):
    serializer_class = HandoverSerializer

    def get(self, request: Request, code: str, number: int) -> Response:
        """A dossier's progress, and once it is ready its hashes and open items."""
        return self.answer(get_object_or_404(handovers_of(self.project), number=number))

    def delete(self, request: Request, code: str, number: int) -> Response:
        """Cancel a dossier, or delete its file."""
        services.remove_handover(handover=get_object_or_404(handovers_of(self.project), number=number), by=self.caller)
        return Response(status=204)


class HandoverFile(ProjectView):
    @extend_schema(responses={(200, "application/zip"): bytes}, tags=["handover"])
    def get(self, request: Request, code: str, number: int) -> FileResponse:
        """The ZIP file of a dossier that is ready."""
        return dossier_response(get_object_or_404(handovers_of(self.project), number=number))
