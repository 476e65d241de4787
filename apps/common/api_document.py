"""The error answers in the OpenAPI document. Views describe only their successes."""

from typing import Any

ERROR = {
    "type": "object",
    "properties": {
        "detail": {"type": "string", "description": "What happened, in the caller's language."},
        "fields": {
            "type": "object",
            "additionalProperties": {"type": "array", "items": {"type": "string"}},
            "description": "For bad input, the causes under each field's name, such as `pins.0.x`.",
        },
    },
    "required": ["detail"],
}
ANSWERS = {
    400: ("BadInput", "The input is wrong, or the work's present state does not allow this."),
    401: ("SignedOut", "The token is missing, unknown or revoked."),
    403: ("Forbidden", "The caller lacks the role, or a browser's request lacks its CSRF token."),
    404: ("NotFound", "It does not exist, or it belongs to a project that the caller is not in."),
    413: ("TooLarge", "The request is past a limit of size."),
    415: ("WrongMediaType", "The body's content type is not one that this route takes."),
    429: ("TooManyRequests", "The caller is past the limit of rate."),
    503: ("Unavailable", "The database or the file store cannot be reached."),
    507: ("DiskFull", "The server's disk is full."),
}
WORTH_REPEATING = {429, 503, 507}
RETRY_AFTER = {"Retry-After": {"description": "Seconds to wait.", "schema": {"type": "integer"}}}


def add_errors(result: dict[str, Any], **_context: Any) -> dict[str, Any]:
    """A post-processing hook of drf-spectacular."""
    result["components"]["schemas"]["Error"] = ERROR
    result["components"]["responses"] = {
        name: {
            "description": description,
            "content": {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}},
            **({"headers": RETRY_AFTER} if status in WORTH_REPEATING else {}),
        }
        for status, (name, description) in ANSWERS.items()
    }
    for methods in result["paths"].values():
        for operation in methods.values():
            for status in sorted(_statuses(operation)):
                operation["responses"].setdefault(str(status), {"$ref": f"#/components/responses/{ANSWERS[status][0]}"})
    return result


def _statuses(operation: dict[str, Any]) -> set[int]:
    statuses = {400, *WORTH_REPEATING}
    if any(operation.get("security", ())):
        statuses |= {401, 403}
    if "parameters" in operation:
        statuses |= {404}
    if "requestBody" in operation:
        statuses |= {404, 413, 415}
    return statuses
