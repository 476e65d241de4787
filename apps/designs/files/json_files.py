import json
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from apps.designs.files.entries import Entry
from apps.engine.messages import Refused, say

EXAMPLE_PRODUCT = Path(__file__).with_name("example-product.json")
LARGEST_PRODUCT_MB = 2


def read_lines(lines: Iterable[str | bytes]) -> Iterator[Entry]:
    """JSON Lines. A line is a case, which may have a `name`, or holds its case under `input`."""
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        try:
            given = _named_values(line, first_line=number)
        except Refused as refusal:
            yield Entry(number, "", {}, [refusal.message])
            continue
        name = str(given.pop("name", None) or "")
        yield Entry(number, name, given["input"] if isinstance(given.get("input"), dict) else given)


def read_product_file(content: bytes) -> dict[str, Any]:
    """The data that `read_product` checks."""
    # Importing the spreadsheet package brings in Django, which most runs of `holdfast calc` never need.
    from apps.common.tables import Limits, decode

    Limits(size_mb=LARGEST_PRODUCT_MB).check_size(len(content))
    try:
        text, _ = decode(content)
    except Refused:
        raise Refused(say("This is not a text file. A product file is JSON, like the example.")) from None
    return _named_values(text)


def _named_values(text: str | bytes, *, first_line: int = 1) -> dict[str, Any]:
    try:
        value = json.loads(text.rstrip(), object_pairs_hook=_each_once)
    except json.JSONDecodeError as error:
        place = {"line": first_line + error.lineno - 1, "column": error.colno}
        raise Refused(say("This is not valid JSON: see line {line}, column {column}.", **place)) from None
    except UnicodeDecodeError:
        raise Refused(say("The JSON must be encoded as UTF-8.")) from None
    except (ValueError, RecursionError):
        raise Refused(say("The JSON is nested too deeply, or holds a number that is too long.")) from None
    if not isinstance(value, dict):
        raise Refused(say("The JSON must be an object: named values between curly brackets."))
    return value


def _each_once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Left alone, the last of two values would silently win."""
    found = dict(pairs)
    if len(found) < len(pairs):
        [(name, _)] = Counter(name for name, _ in pairs).most_common(1)
        raise Refused(say("{field}: is given twice", field=name))
    return found
