"""How a method describes its inputs, so that forms, spreadsheets and reports need no knowledge of their own."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pydantic import field_validator

from apps.engine.messages import Message, say
from apps.engine.validation import Strict


@dataclass(frozen=True)
class Ask:
    """Annotates an input: `cover_mm: Annotated[float, Field(gt=0), Ask(say("Cover"), GEOMETRY, "mm")]`."""

    label: Message
    group: Message
    unit: str = ""
    help: Message | None = None
    # The label of each value of a Literal.
    choices: Mapping[Any, Message] = field(default_factory=dict, hash=False)
    # Seldom changed: a form may fold it away.
    advanced: bool = False


MATERIALS = say("Materials")
GEOMETRY = say("Geometry")
LOADS = say("Loads")
INSTALLATION = say("Installation")
FIRE = say("Fire")
SERVICE = say("Service conditions")


class Case(Strict):
    """The inputs of one calculation."""

    kind: str

    @field_validator("*", mode="before")
    @classmethod
    def _a_boolean_is_no_number(cls, value: Any, info: Any) -> Any:
        if value.__class__ is bool and "bool" not in str(cls.model_fields[info.field_name].annotation):
            raise ValueError(say("must not be true or false"))
        return value

    @classmethod
    def asks(cls) -> dict[str, Ask]:
        return {
            name: note for name, info in cls.model_fields.items() for note in info.metadata if isinstance(note, Ask)
        }
