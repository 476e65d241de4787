from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from apps.common.error_pages import error_response, too_large_cause
from apps.common.language import tell
from apps.engine.messages import Refused


class PolicyMiddleware(MiddlewareMixin):
    """Tell the browser to run and load nothing but Holdfast's own files."""

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        # A browser's own PDF viewer is a plug-in with inline styles, which the policy would leave blank.
        if response.get("Content-Type") != "application/pdf":
            policy = "; ".join(f"{name} {sources}" for name, sources in settings.CONTENT_SECURITY_POLICY.items())
            response.setdefault("Content-Security-Policy", policy)
        response.setdefault("Permissions-Policy", settings.PERMISSIONS_POLICY)
        response.setdefault("Cross-Origin-Resource-Policy", "same-origin")
        response.setdefault("Cache-Control", "private, no-cache")
        return response


class LimitMiddleware(MiddlewareMixin):
    """Refuse, before its body is read, a request that is too large or whose address no database could look up."""

    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        length = str(request.META.get("CONTENT_LENGTH", ""))
        if length.isdecimal() and float(length) > settings.MAX_REQUEST_BYTES:
            return error_response(request, 413, too_large_cause(settings.MAX_REQUEST_BYTES))
        if "\x00" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            return error_response(request, 400, _("The address holds a character that is not text."))
        return None


class RefusalMiddleware(MiddlewareMixin):
    """A refusal that no form took is shown on a page of its own, with its cause."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        return error_response(request, 400, tell(exception.message)) if isinstance(exception, Refused) else None
