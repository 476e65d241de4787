from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from apps.common.api import valid
from apps.installation import photos
from apps.projects.access import person, project_for

TYPES = [f"image/{name.lower()}" for name in photos.FORMATS]


class PhotoSerializer(serializers.Serializer):
    sha256 = serializers.CharField()
    size = serializers.IntegerField()


class PhotoSizeSerializer(serializers.Serializer):
    longest_px = serializers.IntegerField(min_value=16, max_value=4000, default=2000)


class PhotoView(APIView):
    @extend_schema(parameters=[PhotoSizeSerializer], responses={(200, "image/jpeg"): OpenApiTypes.BINARY})
    def get(self, request: Request, code: str, sha256: str) -> HttpResponse:
        """A photo, upright and shrunk to fit. One that has not arrived gives 404."""
        project = project_for(person(request), code)
        file = get_object_or_404(project.files, sha256=sha256, content_type__in=TYPES)
        size = valid(PhotoSizeSerializer, request.query_params)
        content = photos.upright_jpeg(file, size["longest_px"])
        return HttpResponse(content, "image/jpeg", headers={"Cache-Control": "private, max-age=86400"})

    @extend_schema(request=dict.fromkeys(TYPES, OpenApiTypes.BINARY), responses=PhotoSerializer)
    def put(self, request: Request, code: str, sha256: str) -> Response:
        """Send a photo's bytes under their SHA-256, before or after the record that names it. It is safe to repeat."""
        project = project_for(person(request), code)
        content = request.stream.read(photos.MAX_BYTES + 1) if request.stream else b""
        file = photos.store_photo(project=project, content=content, by=person(request), sha256=sha256)
        return Response(PhotoSerializer(file).data)
