"""Adding, changing and removing a project's drawings."""

import math
from collections.abc import Sequence
from pathlib import PurePath

from django.db import transaction

from apps.common.rows import update_rows
from apps.engine.messages import Refused, say
from apps.projects import chain
from apps.projects.access import require_role
from apps.projects.files import store_file
from apps.projects.models import Project, Role, User
from apps.sheets.labels import check_line, tidy
from apps.sheets.models import Anchor, Plan, Sheet
from apps.sheets.pictures import Picture, drawing_type, picture_of

PLAN_ROLES = (Role.ENGINEER, Role.SUPERVISOR)
# Two exports of one page differ in their proportions by a rounded pixel or so.
SAME_SHAPE = 0.005


def add_plan(*, project: Project, by: User, content: bytes, file_name: str = "", name: str = "", page: int = 1) -> Plan:
    require_role(by, project, *PLAN_ROLES)
    # Before the transaction: rendering takes seconds, and SQLite would keep every other writer waiting.
    picture = picture_of(content, page)
    with transaction.atomic():
        chain.lock(project)
        return _store(project, by, content, picture, file_name=file_name, name=name, page=page)


@transaction.atomic
def rename_plan(*, plan: Plan, by: User, name: str) -> None:
    require_role(by, plan.project, *PLAN_ROLES)
    if not (name := check_line(name, "name")):
        raise Refused(say("Give the plan a name."), field="name")
    _lock(plan)
    if name != plan.name:
        summary = say("The plan {old} was renamed to {new}", old=plan.name, new=name)
        plan.name = name
        plan.save(update_fields=["name"])
        chain.audit("plan-renamed", summary, project=plan.project, actor=by, subject=plan)


def replace_plan(*, plan: Plan, by: User, content: bytes, file_name: str = "", name: str = "", page: int = 1) -> Plan:
    """Gives a new plan with the old one's pins. Phones keep a plan's picture for good, so that never changes."""
    require_role(by, plan.project, *PLAN_ROLES)
    picture = picture_of(content, page)
    across, down = picture.width_px / plan.width_px, picture.height_px / plan.height_px
    with transaction.atomic():
        _lock(plan)
        sheets = list(plan.sheets.order_by("number"))
        if sheets and not math.isclose(across, down, rel_tol=SAME_SHAPE):
            cause = say(
                "This page has other proportions, so the pins would be misplaced. Take {sheets} off the plan first.",
                sheets=[sheet.name for sheet in sheets],
            )
            raise Refused(cause, field="file")
        new = _store(plan.project, by, content, picture, file_name=file_name, name=name or plan.name, page=page)
        _move_pins(plan, new, by, across, down)
        remove_plan(plan=plan, by=by)
    return new


@transaction.atomic
def remove_plan(*, plan: Plan, by: User) -> None:
    """Its files stay, as the audit trail names them."""
    require_role(by, plan.project, *PLAN_ROLES)
    _lock(plan)
    if names := [sheet.name for sheet in plan.sheets.order_by("number")]:
        raise Refused(say("Anchors of {sheets} are on this plan. Take them off it first.", sheets=names))
    summary = say("The plan {name} was removed", name=plan.name)
    chain.audit("plan-removed", summary, project=plan.project, actor=by, subject=plan)
    plan.delete()


def _lock(plan: Plan) -> None:
    chain.lock(plan.project)
    try:
        plan.refresh_from_db(fields=["name"])
    except Plan.DoesNotExist:
        raise Refused(say("This project has no such plan.")) from None


def _store(
    project: Project, by: User, content: bytes, picture: Picture, *, file_name: str, name: str, page: int
) -> Plan:
    file_name = tidy(file_name)
    stem = PurePath(file_name).stem[:180] or "plan"
    name = tidy(name)[:200] or (f"{stem} ({page})" if picture.pages > 1 else stem)
    original, image, thumbnail = (
        store_file(project=project, content=data, content_type=content_type, name=title, by=by)
        for data, content_type, title in (
            (content, drawing_type(content), file_name),
            (picture.content, picture.content_type, f"{stem}-{page}.{picture.content_type.partition('/')[2]}"),
            (picture.thumbnail, "image/jpeg", f"{stem}-{page}-small.jpeg"),
        )
    )
    plan = Plan.objects.create(
        project=project,
        name=name,
        original=original,
        page=page,
        pages=picture.pages,
        image=image,
        thumbnail=thumbnail,
        width_px=picture.width_px,
        height_px=picture.height_px,
        added_by=by,
    )
    summary = say("The plan {name} was added", name=name)
    chain.audit("plan-added", summary, project=project, actor=by, subject=plan, sha256=original.sha256, page=page)
    return plan


def _move_pins(old: Plan, new: Plan, by: User, across: float, down: float) -> None:
    """Each keeps its place on the page."""
    change = chain.next_change(old.project)
    for sheet in old.sheets.order_by("number"):
        pinned = list(sheet.anchors.exclude(x_px=None).only("sheet", "x_px", "y_px").order_by("id"))
        for anchor in pinned:
            anchor.x_px, anchor.y_px = round((anchor.x_px or 0) * across, 1), round((anchor.y_px or 0) * down, 1)
        update_rows(pinned, ["x_px", "y_px"])
        sheet.anchors.update(change=change)
        sheet.plan = new
        sheet.save(update_fields=["plan"])
        audit_pins(sheet, new, by, pinned)


def audit_pins(sheet: Sheet, plan: Plan, by: User, moved: Sequence[Anchor]) -> None:
    summary = say(
        "Pins of {sheet} changed on the plan {name}: {count}", sheet=sheet.name, name=plan.name, count=len(moved)
    )
    places = [[anchor.pk, anchor.x_px, anchor.y_px] for anchor in moved]
    chain.audit("pins-moved", summary, project=sheet.project, actor=by, subject=sheet, plan=plan.pk, pins=places)
