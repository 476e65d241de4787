"""Errors that no view answers: a page for people, and JSON under /api/."""

from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _


def error_response(request: HttpRequest, status: int, cause: str, template: str = "400.html") -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": cause}, status=status)
    # Rendered without the request, so that the page needs neither a session nor the database.
    return HttpResponse(render_to_string(template, {"cause": cause}), status=status)


def too_large_cause(limit_bytes: int) -> str:
    return _("The request is larger than %(size)d MB. Send it in smaller parts.") % {"size": limit_bytes // 2**20}


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, RequestDataTooBig):
        return error_response(request, 413, too_large_cause(settings.DATA_UPLOAD_MAX_MEMORY_SIZE))
    if isinstance(exception, TooManyFieldsSent):
        cause = _("The request has more than %(count)d fields. Send it in smaller parts.")
        return error_response(request, 413, cause % {"count": settings.DATA_UPLOAD_MAX_NUMBER_FIELDS})
    return error_response(request, 400, _("The request was not understood. Nothing was changed."))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_response(request, 404, _("There is no such route. /api/docs/ lists them."), "404.html")


def server_error(request: HttpRequest) -> HttpResponse:
    return error_response(request, 500, _("The server could not finish this. Try again."), "500.html")


def too_many(request: HttpRequest, wait_s: int) -> HttpResponse:
    cause = _("There were too many attempts. Wait %(minutes)d min and try again.") % {"minutes": -(-wait_s // 60)}
    response = error_response(request, 429, cause)
    response["Retry-After"] = wait_s
    return response


def locked_out(request: HttpRequest, response: HttpResponse | None = None, credentials: Any = None) -> HttpResponse:
    return too_many(request, int(settings.AXES_COOLOFF_TIME.total_seconds()))
