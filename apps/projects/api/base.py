"""What this app's API views share."""

from functools import cached_property
from typing import Any

from rest_framework import generics, serializers
from rest_framework.response import Response

from apps.common.api import valid
from apps.projects.access import person, project_for
from apps.projects.models import Project, User


class View(generics.GenericAPIView):
    filter_backends = []

    @property
    def caller(self) -> User:
        return person(self.request)

    def given(self, serializer: type[serializers.Serializer] | None = None) -> dict[str, Any]:
        """The request's valid values. A PATCH may leave any of them out."""
        shape = serializer or self.get_serializer_class()
        return valid(shape, self.request.data, partial=self.request.method == "PATCH")

    def answer(self, row: Any, status: int = 200) -> Response:
        return Response(self.get_serializer(row).data, status)


class ProjectView(View):
    """A route under `projects/CODE/`."""

    @cached_property
    def project(self) -> Project:
        return project_for(self.caller, self.kwargs["code"])

    def initial(self, *args: Any, **kwargs: Any) -> None:
        super().initial(*args, **kwargs)
        # Before the body is read, so that an outsider gets 404 whatever they send.
        self.project  # noqa: B018
