"""The test programme. A test itself is a record with the step `tested`."""

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import generics
from rest_framework.request import Request
from rest_framework.response import Response

from apps.common.api import Pages, valid
from apps.engine.site.sampling import Programme
from apps.engine.validation import validate
from apps.installation.models import Record
from apps.projects.access import visible_projects
from apps.projects.api.base import ProjectView, View
from apps.quality import services
from apps.quality.api import lot_serializers as shapes
from apps.quality.models import Lot, Member
from apps.quality.selectors import lots, proof_tests


class TestProgramme(ProjectView):
    serializer_class = shapes.ProgrammeSerializer

    def get(self, request: Request, code: str) -> Response:
        """The programme that new lots follow."""
        return self.answer(lots.programme_of(self.project))

    def put(self, request: Request, code: str) -> Response:
        """For engineers. A lot with a draw, a failure or an order keeps its own programme, and takes no more bars."""
        services.set_programme(project=self.project, engineer=self.caller, programme=validate(Programme, self.given()))
        return self.get(request, code)


class Lots(ProjectView, generics.ListAPIView):
    """Each lot's status and phase, what is due next, and why."""

    serializer_class = shapes.LotSerializer
    queryset = Lot.objects.none()

    def get_queryset(self) -> QuerySet[Lot]:
        return lots.lots_of(self.project)


class LotView(ProjectView):
    serializer_class = shapes.LotStorySerializer

    def lot(self) -> Lot:
        return get_object_or_404(self.project.lots, number=self.kwargs["number"])


class OneLot(LotView):
    def get(self, request: Request, code: str, number: int) -> Response:
        """A lot with its blocks, draws, tests and orders."""
        return self.answer(lots.story_of(self.lot()))


class CloseBlock(LotView):
    @extend_schema(request=None)
    def post(self, request: Request, code: str, number: int) -> Response:
        """For supervisors. Draw from the installed bars now, without waiting for a full block."""
        services.close_early(lot=(lot := self.lot()), supervisor=self.caller)
        return self.answer(lots.story_of(lot))


class LotOrders(LotView):
    @extend_schema(request=shapes.NewOrderSerializer)
    def post(self, request: Request, code: str, number: int) -> Response:
        """For engineers. Give one of the lot's `possible_orders`."""
        services.give_order(lot=(lot := self.lot()), engineer=self.caller, **self.given(shapes.NewOrderSerializer))
        return self.answer(lots.story_of(lot))


class ReplaceDraw(LotView):
    @extend_schema(request=shapes.QualityReasonSerializer)
    def post(self, request: Request, code: str, pk: int) -> Response:
        """For supervisors. Set a drawn bar aside; another is drawn at random from its block."""
        draw = get_object_or_404(lots.draws_of(self.project), pk=pk)
        services.replace_draw(draw=draw, supervisor=self.caller, **self.given(shapes.QualityReasonSerializer))
        return self.answer(lots.story_of(draw.block.lot))


class ProofTests(ProjectView, generics.ListAPIView):
    """Every recorded test, with its verdict."""

    serializer_class = shapes.ProofTestSerializer
    queryset = Record.objects.none()

    def list(self, request: Request, *args: object, **kwargs: object) -> Response:
        records = self.paginate_queryset(proof_tests.recorded_tests(self.project)) or []
        tests = [*proof_tests.with_verdicts(self.project, records)]
        return self.get_paginated_response(self.get_serializer(tests, many=True).data)


class ByAnchor(Pages):
    ordering = "anchor_id"


@extend_schema(parameters=[shapes.DueQuerySerializer])
class TestsDue(View, generics.ListAPIView):
    """The bars to proof-test in all of the caller's projects."""

    serializer_class = shapes.TestDueSerializer
    pagination_class = ByAnchor
    queryset = Member.objects.none()

    def get_queryset(self) -> QuerySet[Member]:
        query = valid(shapes.DueQuerySerializer, self.request.query_params)
        projects = visible_projects(self.caller)
        if code := query.get("project"):
            projects = projects.filter(code=code)
        return proof_tests.bars_to_test(projects, upcoming=query["upcoming"])
