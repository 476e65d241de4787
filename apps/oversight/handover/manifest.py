"""The dossier's format, as both the writer and the checker know it."""

from typing import Annotated, Any, Final

from pydantic import BaseModel, ConfigDict, Field, StringConstraints

FORMAT: Final = "holdfast-handover"
VERSION: Final = 1

MANIFEST = "manifest.json"
DOSSIER = "dossier.pdf"
WORKBOOK = "dossier.xlsx"
CHAIN = "data/chain.jsonl"
ORIGINALS = "files/"

Sha256 = Annotated[str, StringConstraints(pattern="^[0-9a-f]{64}$")]
Count = Annotated[int, Field(ge=0, lt=2**63)]


def data_file(table: str) -> str:
    return f"data/{table}.jsonl"


class Part(BaseModel):
    model_config = ConfigDict(strict=True)


class Head(Part):
    length: Count
    head: Annotated[str, StringConstraints(pattern="^([0-9a-f]{64})?$")]

    @property
    def mark(self) -> str:
        """How the PDF's keywords give it."""
        return f"holdfast-chain:{self.length}:{self.head}."


class Listed(Part):
    size: Count
    sha256: Sha256


class OpenItem(Part):
    code: str
    count: Count
    text: str


class Manifest(Part):
    format: str = FORMAT
    version: int = VERSION
    project: dict[str, Any]
    as_of: str
    language: str
    # The numbers of the chosen sheets, or None for the whole project.
    sheets: list[Count] | None
    chain: Head
    open_items: list[OpenItem]
    # Files that the chain names, but that had not arrived or were damaged.
    missing: list[Sha256]
    files: dict[str, Listed]
