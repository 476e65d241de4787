"""Adding and removing a project's drawings."""

from pathlib import PurePath

from django.db import transaction

from apps.engine.messages import Refused, say
from apps.projects import chain
from apps.projects.access import require_role
from apps.projects.files import store_file
from apps.projects.models import Project, Role, User
from apps.sheets.labels import tidy
from apps.sheets.models import Plan
from apps.sheets.pictures import drawing_type, picture_of

PLAN_ROLES = (Role.ENGINEER, Role.SUPERVISOR)


def add_plan(*, project: Project, by: User, content: bytes, file_name: str = "", name: str = "", page: int = 1) -> Plan:
    require_role(by, project, *PLAN_ROLES)
    # Before the transaction: rendering takes seconds, and SQLite would keep every other writer waiting.
    picture = picture_of(content, page)
    file_name = tidy(file_name)
    stem = PurePath(file_name).stem[:180] or "plan"
    name = tidy(name)[:200] or (f"{stem} ({page})" if picture.pages > 1 else stem)

    with transaction.atomic():
        chain.lock(project)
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


@transaction.atomic
def remove_plan(*, plan: Plan, by: User) -> None:
    """Its files stay, as the audit trail names them."""
    require_role(by, plan.project, *PLAN_ROLES)
    chain.lock(plan.project)
    if names := [sheet.name for sheet in plan.sheets.order_by("number")]:
        raise Refused(say("Anchors of {sheets} are on this plan. Take them off it first.", sheets=names))
    summary = say("The plan {name} was removed", name=plan.name)
    chain.audit("plan-removed", summary, project=plan.project, actor=by, subject=plan)
    plan.delete()
