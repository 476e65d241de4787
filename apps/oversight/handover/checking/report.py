from dataclasses import dataclass, field

from apps.oversight.handover.manifest import Manifest

MAX_PROBLEMS = 1000


class TooMany(Exception):
    """Going on would only keep the reader waiting."""


@dataclass
class Report:
    manifest: Manifest
    problems: list[str] = field(default_factory=list)
    # What was found to agree, and what could not be checked.
    notes: list[str] = field(default_factory=list)

    def problem(self, text: str) -> None:
        self.problems.append(text)
        if len(self.problems) >= MAX_PROBLEMS:
            raise TooMany

    @property
    def intact(self) -> bool:
        return not self.problems


def printable(text: str) -> str:
    """A dossier's own text must not be able to move the cursor, or start a line that looks like a verdict."""
    return "".join(letter if letter.isprintable() else "?" for letter in text[:600])
