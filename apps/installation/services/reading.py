"""From what a phone posted to an unsaved record."""

from collections.abc import Mapping
from datetime import datetime
from typing import Annotated, Any
from uuid import UUID

from pydantic import AfterValidator, AwareDatetime, BaseModel, Field, StringConstraints

from apps.common.hashing import canonical, settled
from apps.common.parsers import require_storable
from apps.engine.messages import Refused, say
from apps.engine.site.records import SITE_STEPS, Data, NotBoolean
from apps.engine.validation import validate
from apps.installation.models import Record
from apps.projects.models.registers import register_key

MAX_DATA_BYTES = 32_000


def plausible(moment: datetime) -> datetime:
    """Wide enough for any phone's wrong clock, and narrow enough for arithmetic."""
    if not 1900 <= moment.year <= 2200:
        raise ValueError(say("must lie between the years 1900 and 2200"))
    return moment


Moment = Annotated[AwareDatetime, AfterValidator(plausible)]


class Posted(BaseModel):
    id: UUID
    anchor: Annotated[int, NotBoolean, Field(ge=1, lt=2**63)]
    step: str
    at: Moment
    data: dict[str, Any] = {}
    revision: Annotated[int, NotBoolean, Field(ge=1, le=1_000_000)] | None = None
    corrects: UUID | None = None
    reason: Annotated[str, StringConstraints(strip_whitespace=True, max_length=4000)] | None = None


def clean_data(model: type[Data], data: Mapping[str, Any]) -> dict[str, Any]:
    return settled(validate(model, data).model_dump(mode="json", exclude_none=True))


def read_record(item: Any) -> Record:
    require_storable(item)
    posted = validate(Posted, item)
    if posted.step not in SITE_STEPS:
        raise Refused(say("step: must be one of {steps}", steps=list(SITE_STEPS)), field="step")
    data = clean_data(SITE_STEPS[posted.step], posted.data)
    if len(canonical(data)) > MAX_DATA_BYTES:
        raise Refused(say("data: must be at most {most} bytes long", most=MAX_DATA_BYTES), field="data")
    if posted.corrects and not posted.reason:
        raise Refused(say("reason: a correction needs one"), field="reason")
    if posted.corrects == posted.id or (posted.step == "voided" and not posted.corrects):
        raise Refused(say("corrects: must be the id of another record"), field="corrects")
    if posted.step == "voided" and (data["step"] not in SITE_STEPS or data["step"] == "voided"):
        raise Refused(say("step: must be the step of the record that is struck out"), field="step")
    injected = posted.step == "injected"
    return Record(
        uuid=posted.id,
        anchor_id=posted.anchor,
        step=posted.step,
        at=posted.at,
        data=data,
        revision=posted.revision,
        corrects=posted.corrects,
        reason=posted.reason or "",
        batch_key=register_key(data["batch"]) if injected else "",
        cartridge=data.get("cartridge", "") if injected else "",
    )
