from collections.abc import Callable
from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from apps.common.api import valid
from apps.engine.messages import Refused, say
from apps.projects.access import person, require_role
from apps.sheets import services
from apps.sheets.labels import MAX_ANCHORS
from apps.sheets.maps import sheet_map
from apps.sheets.models import Sheet
from apps.sheets.selectors import sheets_for
from apps.sheets.services.pins import Point


class PointSerializer(serializers.Serializer):
    """In the plan's pixels, from its top left corner."""

    x = serializers.FloatField(min_value=-1e6, max_value=1e6)
    y = serializers.FloatField(min_value=-1e6, max_value=1e6)

    def validate(self, point: dict[str, float]) -> Point:
        return point["x"], point["y"]


class OutlineSerializer(PointSerializer):
    """A column on a schematic, by its centre and size."""

    shape = serializers.CharField(help_text="`box` or `round`.")
    width = serializers.FloatField()
    height = serializers.FloatField()


class PlaceSerializer(serializers.Serializer):
    anchor = serializers.IntegerField()
    x = serializers.FloatField(allow_null=True, help_text="Null, with `y`, for an anchor that has no pin.")
    y = serializers.FloatField(allow_null=True)

    def validate(self, pin: dict[str, Any]) -> tuple[int, Point | None]:
        if (pin["x"] is None) != (pin["y"] is None):
            raise Refused(say("Give both x and y, or neither."), field="pins")
        return pin["anchor"], None if pin["x"] is None else (pin["x"], pin["y"])


class MapPinSerializer(PlaceSerializer):
    label = serializers.CharField()  # type: ignore[assignment]
    state = serializers.CharField()
    sheet = serializers.IntegerField(help_text="Its number.")


class MapSerializer(serializers.Serializer):
    """Without a plan, it is a schematic."""

    plan = serializers.IntegerField(allow_null=True)
    image = serializers.CharField(allow_null=True)
    width = serializers.IntegerField()
    height = serializers.IntegerField()
    outlines = OutlineSerializer(many=True)
    pins = MapPinSerializer(many=True)


class PlacePinsSerializer(serializers.Serializer):
    plan = serializers.IntegerField()
    pins = serializers.ListField(child=PlaceSerializer(), max_length=MAX_ANCHORS)

    def validate_pins(self, pins: list[tuple[int, Point | None]]) -> dict[int, Point | None]:
        return dict(pins)


class PlaceRowSerializer(serializers.Serializer):
    plan = serializers.IntegerField()
    anchors = serializers.ListField(
        child=serializers.IntegerField(), max_length=MAX_ANCHORS, help_text="Ids, in order."
    )
    start = PointSerializer()
    end = PointSerializer()


class PlaceLayoutSerializer(serializers.Serializer):
    plan = serializers.IntegerField()
    centre = PointSerializer(help_text="The centre of the column.")
    anchor = serializers.IntegerField(help_text="The id of the anchor that sets the direction and the scale.")
    at = PointSerializer(help_text="Where that anchor goes.")
    mirrored = serializers.BooleanField(default=False)


def _sheet(request: Request, pk: int) -> Sheet:
    return get_object_or_404(sheets_for(person(request)), pk=pk)


def _place(request: Request, pk: int, shape: type[serializers.Serializer], service: Callable[..., None]) -> Response:
    sheet = _sheet(request, pk)
    require_role(person(request), sheet.project, *services.PLAN_ROLES)
    given = valid(shape, request.data)
    plan = get_object_or_404(sheet.project.plans, pk=given.pop("plan"))
    service(sheet=sheet, plan=plan, by=person(request), **given)
    return Response(sheet_map(sheet))


class Pins(APIView):
    @extend_schema(responses=MapSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """Where the sheet's anchors are: on its plan, or else on a schematic."""
        return Response(sheet_map(_sheet(request, pk)))

    @extend_schema(request=PlacePinsSerializer, responses=MapSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Place, move or take off single pins. For engineers and supervisors."""
        return _place(request, pk, PlacePinsSerializer, services.place_anchors)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Take all the sheet's pins off its plan. For engineers and supervisors."""
        services.clear_pins(sheet=_sheet(request, pk), by=person(request))
        return Response(status=204)


class PinRow(APIView):
    @extend_schema(request=PlaceRowSerializer, responses=MapSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Place anchors evenly along a line. For engineers and supervisors."""
        return _place(request, pk, PlaceRowSerializer, services.place_row)


class PinLayout(APIView):
    @extend_schema(request=PlaceLayoutSerializer, responses=MapSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Place a punching sheet's whole layout. For engineers and supervisors."""
        return _place(request, pk, PlaceLayoutSerializer, services.place_layout)
