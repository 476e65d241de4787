from collections.abc import Mapping
from typing import Any

from django.db.models import QuerySet

from apps.designs.models import Calculation, Design, OwnProduct
from apps.engine.api import BUILT_IN, Catalogue
from apps.engine.catalogue import OWN_SOURCE
from apps.engine.messages import Message, say
from apps.projects.access import visible_projects
from apps.projects.models import Project, User


def catalogue_for(project: Project) -> Catalogue:
    """The built-in products and the project's own, as they stand now."""
    own = [row.product for row in project.products.order_by("mortar")]
    return BUILT_IN.with_products(own) if own else BUILT_IN


def designs_for(user: User) -> QuerySet[Design]:
    designs = Design.objects.filter(project__in=visible_projects(user))
    return designs.select_related("project", "current__author", "current__checked_by")


def calculations_for(user: User) -> QuerySet[Calculation]:
    calculations = Calculation.objects.filter(design__project__in=visible_projects(user))
    return calculations.select_related("design__project", "author", "checked_by")


def products_for(user: User) -> QuerySet[OwnProduct]:
    return OwnProduct.objects.filter(project__in=visible_projects(user)).select_related("project", "saved_by")


def issue_blocker(calculation: Calculation) -> Message | None:
    """Why no sheet may be issued from this calculation, or None if one may."""
    design = calculation.design
    if not calculation.method.installable:
        return say("This kind of calculation specifies no hole, so it cannot become a sheet.")
    if not calculation.ok:
        return say("The design fails a check. Revise it before issuing a sheet.")
    if not Design.objects.filter(pk=design.pk, current=calculation).exists():
        return say("The design has been revised since. Issue its latest version.")
    if _has_changed(design.project, calculation.product):
        return say("The product has been changed or removed since this calculation. Revise the design and save it.")
    if design.project.second_check and calculation.checked_by_id is None:
        return say("A second engineer must check this design before it is issued.")
    return None


def _has_changed(project: Project, product: Mapping[str, Any] | None) -> bool:
    if not product or product["source"] != OWN_SOURCE:
        return False
    now = project.products.filter(mortar=product["mortar"]).first()
    return now is None or now.product != now.product.model_validate(product)
