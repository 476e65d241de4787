from django.db.models import QuerySet
from django.http import FileResponse
from django_filters import rest_framework as filters
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from apps.common.api import valid
from apps.common.parsers import JSONParser
from apps.projects.access import person, project_for
from apps.projects.files import file_response
from apps.sheets import services
from apps.sheets.api.pins import MapSerializer
from apps.sheets.maps import plan_map
from apps.sheets.models import Plan
from apps.sheets.pictures import MAX_BYTES, MAX_MEGABYTES
from apps.sheets.selectors import plans_for


def _file_of(*types: str) -> dict[tuple[int, str], OpenApiTypes]:
    return {(200, content_type): OpenApiTypes.BINARY for content_type in types}


class PlanSerializer(serializers.ModelSerializer):
    project: serializers.Field = serializers.SlugRelatedField("code", read_only=True)
    image = serializers.CharField(source="image_url", read_only=True)

    class Meta:
        model = Plan
        fields = ["id", "project", "name", "page", "pages", "image", "width_px", "height_px", "added_at"]


class DrawingSerializer(serializers.Serializer):
    file = serializers.FileField(help_text=f"PDF, PNG or JPEG, at most {MAX_MEGABYTES} MB.")
    name = serializers.CharField(max_length=200, allow_blank=True, default="")
    page = serializers.IntegerField(min_value=1, default=1)


class UploadPlanSerializer(DrawingSerializer):
    project = serializers.CharField(help_text="A project's code.")


class RenamePlanSerializer(serializers.Serializer):
    name = serializers.CharField(max_length=200)


class PlanFilter(filters.FilterSet):
    project = filters.CharFilter("project__code", help_text="A project's code.")


class Plans(mixins.ListModelMixin, mixins.RetrieveModelMixin, viewsets.GenericViewSet):
    """Drawings on which anchors are pinned."""

    queryset = Plan.objects.none()
    serializer_class = PlanSerializer
    filterset_class = PlanFilter
    parser_classes = [MultiPartParser]
    lookup_value_regex = r"[0-9]{1,18}"

    def get_queryset(self) -> QuerySet[Plan]:
        return plans_for(person(self.request))

    @extend_schema(request=UploadPlanSerializer, responses={201: PlanSerializer})
    def create(self, request: Request) -> Response:
        """Upload a drawing. For engineers and supervisors."""
        given = valid(UploadPlanSerializer, request.data)
        project, file = project_for(person(request), given.pop("project")), given.pop("file")
        content = file.read(MAX_BYTES + 1)
        plan = services.add_plan(project=project, by=person(request), content=content, file_name=file.name, **given)
        return Response(PlanSerializer(plan).data, status=201)

    @extend_schema(request=RenamePlanSerializer)
    @action(detail=True, methods=["post"], parser_classes=[JSONParser])
    def rename(self, request: Request, pk: str) -> Response:
        """For engineers and supervisors."""
        plan = self.get_object()
        services.rename_plan(plan=plan, by=person(request), **valid(RenamePlanSerializer, request.data))
        return Response(PlanSerializer(plan).data)

    @extend_schema(request=DrawingSerializer, responses={201: PlanSerializer})
    @action(detail=True, methods=["post"])
    def replace(self, request: Request, pk: str) -> Response:
        """Put a new plan, with a new id, in this one's place. For engineers and supervisors.

        Pins keep their places on the page, so a plan that has any takes only a page of the same proportions.
        """
        old, given = self.get_object(), valid(DrawingSerializer, request.data)
        file = given.pop("file")
        content = file.read(MAX_BYTES + 1)
        plan = services.replace_plan(plan=old, by=person(request), content=content, file_name=file.name, **given)
        return Response(PlanSerializer(plan).data, status=201)

    def destroy(self, request: Request, pk: str) -> Response:
        """Remove a plan that has no pins. For engineers and supervisors."""
        services.remove_plan(plan=self.get_object(), by=person(request))
        return Response(status=204)

    @extend_schema(responses=MapSerializer)
    @action(detail=True)
    def pins(self, request: Request, pk: str) -> Response:
        """Every anchor on the plan, with its state."""
        return Response(plan_map(self.get_object()))

    @extend_schema(responses=_file_of("image/png", "image/jpeg"))
    @action(detail=True)
    def image(self, request: Request, pk: str) -> FileResponse:
        """The picture in whose pixels pins are given. It never changes."""
        return file_response(self.get_object().image)

    @extend_schema(responses=_file_of("image/jpeg"))
    @action(detail=True)
    def thumbnail(self, request: Request, pk: str) -> FileResponse:
        """A small picture."""
        return file_response(self.get_object().thumbnail)

    @extend_schema(responses=_file_of("application/pdf", "image/png", "image/jpeg"))
    @action(detail=True)
    def original(self, request: Request, pk: str) -> FileResponse:
        """The file as it was uploaded."""
        return file_response(self.get_object().original)
