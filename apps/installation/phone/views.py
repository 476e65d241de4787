import json

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from apps.installation.phone import shell

always_checked = cache_control(no_cache=True)


@require_safe
@always_checked
def field(request: HttpRequest) -> HttpResponse:
    return HttpResponse(shell.page())


@login_not_required
def offline_page(request: HttpRequest) -> HttpResponse:
    """The same page, for the service worker, which must be able to update the app after a sign-in has expired."""
    return field(request)


@login_not_required
@require_safe
@always_checked
def service_worker(request: HttpRequest) -> HttpResponse:
    script = f"const RELEASE = {json.dumps(shell.release())};\n{shell.WORKER.read_text(encoding='utf-8')}"
    return HttpResponse(script, "text/javascript; charset=utf-8")


@login_not_required
@require_safe
def manifest(request: HttpRequest) -> HttpResponse:
    return JsonResponse(shell.manifest(), content_type="application/manifest+json")


@login_not_required
@require_safe
@cache_control(max_age=86400)
def icon(request: HttpRequest, size_px: int) -> HttpResponse:
    if size_px not in shell.ICON_SIZES_PX:
        raise Http404
    return HttpResponse(shell.icon(size_px), "image/png")


@login_not_required
@require_safe
@always_checked
def words(request: HttpRequest, language: str) -> HttpResponse:
    if language not in dict(settings.LANGUAGES):
        raise Http404
    return JsonResponse(shell.words(language), json_dumps_params={"ensure_ascii": False})
