"""The engine as the rest of the service sees it. Bad input raises `Refused`."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from apps.engine.catalogue import BUILT_IN, SOURCES, Catalogue, Product
from apps.engine.messages import Message, Refused
from apps.engine.methods import Value
from apps.engine.registry import METHODS
from apps.engine.results import Result
from apps.engine.site.spec import Spec

__all__ = ["BUILT_IN", "METHODS", "SOURCES", "Catalogue", "Product", "Refused"]

ASSUMPTIONS: tuple[Message, ...] = ()


class Input(NamedTuple):
    name: str
    # "number", "integer", "boolean", "choice", "text", "integers" (a list) or "rows" (a list of objects: `columns`).
    type: str
    label: Message
    group: Message
    unit: str = ""
    help: Message | None = None
    required: bool = False
    default: Any = None
    minimum: float | None = None
    maximum: float | None = None
    # (value, label) pairs. A value keeps its own type, so a diameter is a number.
    choices: tuple[tuple[Any, Message], ...] = ()
    advanced: bool = False
    columns: tuple["Input", ...] = ()


class Specified(NamedTuple):
    spec: Spec
    result: Result


class Comparison(NamedTuple):
    """One product's line. Where it does not apply, `reason` says why and the figures are None."""

    source: str
    mortar: str
    name: str
    ok: bool
    reason: Message | None = None
    depth_mm: float | None = None
    drill_mm: float | None = None
    volume_ml: float | None = None
    gel_min: float | None = None
    cure_min: float | None = None
    case: Mapping[str, Any] | None = None
    result: Result | None = None


class AsBuilt(NamedTuple):
    adequate: bool | None
    summary: Message
    result: Result | None


def calculate(case: Mapping[str, Any], catalogue: Catalogue = BUILT_IN) -> Result:
    raise NotImplementedError


def example(kind: str) -> dict[str, Any]:
    return dict(METHODS[kind].example)


def describe(case: Mapping[str, Any], catalogue: Catalogue = BUILT_IN) -> list[Input]:
    raise NotImplementedError


def describe_values(kind: str) -> dict[str, Value]:
    raise NotImplementedError


def describe_options(case: Mapping[str, Any], catalogue: Catalogue = BUILT_IN) -> list[Input]:
    raise NotImplementedError


def specify(case: Mapping[str, Any], options: Mapping[str, Any], catalogue: Catalogue = BUILT_IN) -> Specified:
    raise NotImplementedError


def compare(
    case: Mapping[str, Any], catalogue: Catalogue = BUILT_IN, *, temp_c: float, wet: bool = False
) -> list[Comparison]:
    raise NotImplementedError


def as_built(
    case: Mapping[str, Any],
    spec: Spec,
    catalogue: Catalogue = BUILT_IN,
    *,
    depth_mm: float | None = None,
    drilling: str | None = None,
    temp_c: float | None = None,
    wet: bool | None = None,
    installed: Sequence[int] | None = None,
) -> AsBuilt:
    raise NotImplementedError


def read_product(data: Mapping[str, Any]) -> Product:
    raise NotImplementedError


def product_data(case: Mapping[str, Any], catalogue: Catalogue = BUILT_IN) -> dict[str, Any]:
    raise NotImplementedError


def frozen_catalogue(data: Mapping[str, Any]) -> Catalogue:
    raise NotImplementedError
