"""Reading JSON within stated limits, and refusing values that a database cannot keep."""

import json
import math
import re
from collections.abc import Mapping
from typing import IO, Any

from django.conf import settings
from django.utils.translation import gettext as _
from rest_framework import parsers
from rest_framework.exceptions import APIException

from apps.common.error_pages import too_large_cause
from apps.engine.messages import Refused, say

UNSTORABLE_LETTER = re.compile("[\x00\ud800-\udfff]")
LARGEST_INTEGER = 2**63 - 1


class TooLarge(APIException):
    status_code = 413


def load_json(content: bytes) -> Any:
    """Any JSON that is not nested too deep. NaN and the like pass: see `require_storable`."""
    too_deep = Refused(say("The JSON is nested more than {depth} levels deep.", depth=settings.MAX_JSON_DEPTH))
    try:
        value = json.loads(content, parse_int=_integer)
    except RecursionError:
        raise too_deep from None
    except json.JSONDecodeError as error:
        cause = say("This is not valid JSON: see line {line}, column {column}.", line=error.lineno, column=error.colno)
        raise Refused(cause) from None
    except UnicodeDecodeError:
        raise Refused(say("The JSON must be encoded as UTF-8.")) from None
    level = [value]
    for _level in range(settings.MAX_JSON_DEPTH + 1):
        nests = [item for item in level if isinstance(item, dict | list)]
        if not nests:
            return value
        level = [child for nest in nests for child in (nest.values() if isinstance(nest, dict) else nest)]
    raise too_deep


def _integer(digits: str) -> int | float:
    # Python refuses to read a very long integer, which would fail the whole document for one value.
    return int(digits) if len(digits) < 100 else float(digits)


def require_storable(value: Any, path: str = "") -> None:
    """Refuse NaN, infinity, huge integers, NUL and half a surrogate pair, naming the field that holds one."""
    if isinstance(value, str):
        if UNSTORABLE_LETTER.search(value):
            name = UNSTORABLE_LETTER.sub("?", path)
            raise Refused(say("{field} holds a character that is not text.", field=name or "JSON"), field=name)
    elif isinstance(value, int | float):
        if abs(value) > LARGEST_INTEGER if isinstance(value, int) else not math.isfinite(value):
            raise Refused(say("{field} is too large, or is not a number.", field=path or "JSON"), field=path)
    elif isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            inner = f"{path}.{key}" if path else str(key)
            require_storable(key, inner)
            require_storable(item, inner)


class TolerantJSONParser(parsers.JSONParser):
    """Checks only size and depth. It is for a batch, whose view must call `require_storable` on each item."""

    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping | None = None) -> Any:
        content = stream.read(settings.MAX_JSON_BYTES + 1)
        if len(content) > settings.MAX_JSON_BYTES:
            raise TooLarge(too_large_cause(settings.MAX_JSON_BYTES))
        # Counted before parsing: megabytes of tiny values would take seconds, and fifty times their size in memory.
        if sum(map(content.count, b",[{")) > settings.MAX_JSON_VALUES:
            cause = _("The JSON holds more than %(count)d values. Send it in smaller parts.")
            raise TooLarge(cause % {"count": settings.MAX_JSON_VALUES})
        return load_json(content)


class JSONParser(TolerantJSONParser):
    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping | None = None) -> Any:
        value = super().parse(stream, media_type, parser_context)
        require_storable(value)
        return value
