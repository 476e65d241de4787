"""The registers' files, and their lists as spreadsheets."""

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from apps.projects.api.base import ProjectView
from apps.projects.files import file_response
from apps.projects.selectors.registers import documents


class Download(ProjectView):
    def perform_content_negotiation(self, request: Request, force: bool = False) -> tuple:
        # A caller may well ask for the file's own type, which no renderer offers.
        return super().perform_content_negotiation(request, force=True)


class Document(Download):
    @extend_schema(responses={(200, "*/*"): bytes})
    def get(self, request: Request, code: str, sha256: str) -> FileResponse:
        """A certificate or a submitted document."""
        return file_response(get_object_or_404(documents(self.project), sha256=sha256))
