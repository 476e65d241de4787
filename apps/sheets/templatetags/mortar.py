from django import template
from django.utils.translation import gettext as _

from apps.common.language import local_number

register = template.Library()


@register.filter
def litres(volume_ml: float) -> str:
    return _("%(volume)s L") % {"volume": local_number(volume_ml / 1000)}
