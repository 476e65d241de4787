"""Reading the file in which a phone saves its outbox. docs/phone-sync.md gives the format."""

from typing import Annotated, Any
from uuid import UUID

from pydantic import BaseModel, Field

from apps.common.parsers import load_json, require_storable
from apps.engine.messages import Refused, say
from apps.engine.validation import validate
from apps.installation.services.reading import Moment

FORMAT = "holdfast-outbox"
VERSION = 1
MAX_BYTES = 100_000_000
MAX_RECORDS = 20_000
MAX_PHOTOS = 1000
# JSON takes some thirty times its length in memory when it is all brackets, and a real file has few.
MAX_VALUES = 1_000_000


class Author(BaseModel):
    id: Annotated[int, Field(ge=1, lt=2**63)]
    username: Annotated[str, Field(max_length=150)]


class OutboxFile(BaseModel):
    """Records and photos are checked one by one as they are stored, so that a bad one blocks no other."""

    project: Annotated[str, Field(max_length=20)]
    author: Author
    device: UUID | None = None
    saved_at: Moment
    records: Annotated[list[Any], Field(max_length=MAX_RECORDS)] = []
    photos: Annotated[list[Any], Field(max_length=MAX_PHOTOS)] = []


def read_outbox_file(content: bytes) -> OutboxFile:
    if len(content) > MAX_BYTES or sum(map(content.count, (b",", b"[", b"{"))) > MAX_VALUES:
        raise Refused(say("The file is larger than an outbox file can be ({most} MB).", most=MAX_BYTES // 10**6))
    try:
        document = load_json(content)
    except Refused as refusal:
        cause = say(
            "The file is damaged, or is not an outbox file. Save it again on the phone. {cause}", cause=refusal.message
        )
        raise Refused(cause) from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise Refused(say("This is not an outbox file. On the phone, open the outbox and tap Save as a file."))
    if document.get("version") != VERSION:
        raise Refused(
            say("This Holdfast reads outbox files of version {version}, and the file is not one.", version=VERSION)
        )
    require_storable({name: document.get(name) for name in ("project", "author", "device", "saved_at")})
    return validate(OutboxFile, document)
