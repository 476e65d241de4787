from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from rest_framework.exceptions import ValidationError
from rest_framework.response import Response
from rest_framework.views import exception_handler

from apps.common.error_pages import too_large_cause
from apps.common.language import tell
from apps.engine.messages import Refused


def answer_error(error: Exception, context: dict[str, Any]) -> Response | None:
    """Every error has a `detail`. Bad input also has `fields`, with the causes under each field's name."""
    if isinstance(error, Refused):
        cause = tell(error.message)
        return Response({"detail": cause, "fields": {error.field: [cause]} if error.field else {}}, status=400)
    if isinstance(error, ValidationError):
        fields = _flatten(error.detail, "")
        detail = " ".join(f"{name}: {' '.join(causes)}".lstrip(": ") for name, causes in fields.items())
        return Response({"detail": detail, "fields": fields}, status=400)
    if isinstance(error, RequestDataTooBig):
        return Response({"detail": too_large_cause(settings.DATA_UPLOAD_MAX_MEMORY_SIZE)}, status=413)
    return exception_handler(error, context)


def _flatten(detail: Any, path: str) -> dict[str, list[str]]:
    if isinstance(detail, str):
        return {path: [detail]}
    if isinstance(detail, list) and all(isinstance(cause, str) for cause in detail):
        return {path: detail} if detail else {}
    parts = detail.items() if isinstance(detail, dict) else enumerate(detail)
    return {name: causes for key, part in parts for name, causes in _flatten(part, f"{path}.{key}".lstrip(".")).items()}
