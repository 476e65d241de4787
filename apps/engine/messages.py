"""Sentences that can be stored now and read later in any language.

A message keeps its English template and its numbers apart. The template is the key in the translation catalogues.
"""

from collections.abc import Callable, Mapping
from datetime import date, datetime
from typing import Any, NamedTuple

DEFAULT_DECIMALS = 2


def plain_number(value: float, decimals: int = DEFAULT_DECIMALS) -> str:
    """The number with at most this many decimals, and no trailing zeros."""
    text = f"{value:.{decimals}f}"
    if "." in text:
        text = text.rstrip("0").rstrip(".")
    return "0" if text == "-0" else text


class Message(NamedTuple):
    template: str
    args: Mapping[str, Any]

    def render(self, translate: Callable[[str], str] = str, decimal_mark: str = ".") -> str:
        template = translate(self.template)
        if not self.args:
            return template
        return template.format_map({name: _Arg(value, translate, decimal_mark) for name, value in self.args.items()})

    def __str__(self) -> str:
        return self.render()

    def to_json(self) -> dict[str, Any]:
        return {"template": self.template, "args": {name: _store(value) for name, value in self.args.items()}}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Message":
        return cls(stored["template"], {name: _load(value) for name, value in stored["args"].items()})


def say(template: str, /, **args: Any) -> Message:
    """Mark a literal for translation. An argument is a number, string, date, time or message, or a list of those.

    `{depth}` shows up to two decimals and `{depth:.0f}` none. Users' text goes in an argument, never in the template.
    """
    return Message(template, args)


def verbatim(text: str) -> Message:
    """Text that is shown as it is in every language, such as a name."""
    return Message("{text}", {"text": text})


MOMENT_FORMAT = say("%d %b %Y, %H:%M")
DAY_FORMAT = say("%d %b %Y")


class _Arg(NamedTuple):
    value: Any
    translate: Callable[[str], str]
    decimal_mark: str

    def __format__(self, spec: str) -> str:
        value = self.value
        if isinstance(value, Message):
            return value.render(self.translate, self.decimal_mark)
        if isinstance(value, list | tuple):
            separator = "; " if self.decimal_mark == "," and any(isinstance(v, float) for v in value) else ", "
            return separator.join(format(self._replace(value=item), spec) for item in value)
        if isinstance(value, date):
            pattern = MOMENT_FORMAT if isinstance(value, datetime) else DAY_FORMAT
            return value.strftime(self.translate(pattern.template))
        if isinstance(value, int | float):
            return (format(value, spec) if spec else plain_number(value)).replace(".", self.decimal_mark)
        return str(value)


def _store(value: Any) -> Any:
    if isinstance(value, Message):
        return value.to_json()
    if isinstance(value, date):
        return {"moment" if isinstance(value, datetime) else "day": value.isoformat()}
    return [_store(item) for item in value] if isinstance(value, list | tuple) else value


def _load(value: Any) -> Any:
    if isinstance(value, dict):
        if "moment" in value:
            return datetime.fromisoformat(value["moment"])
        return date.fromisoformat(value["day"]) if "day" in value else Message.from_json(value)
    return [_load(item) for item in value] if isinstance(value, list) else value


class Refused(Exception):
    """Input that cannot be used. The message gives the cause and what is allowed; `field` names the input."""

    def __init__(self, message: Message, *, field: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.field = field

    def __str__(self) -> str:
        return str(self.message)
