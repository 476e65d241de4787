from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from apps.engine.messages import Refused


class RefusalMiddleware(MiddlewareMixin):
    """A refusal that no form took is shown on a page of its own, with its cause."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if not isinstance(exception, Refused):
            return None
        return render(request, "400.html", {"cause": exception.message}, status=400)
