"""One row of each of a product's tables. The engine judges the figures; these only read them."""

import re
from typing import Any

from django import forms
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from apps.common.forms import NumberField
from apps.common.language import local_number, tell
from apps.designs.forms.case import typed_number
from apps.engine.api import Refused
from apps.engine.catalogue.concrete import EN_CLASSES
from apps.engine.design.asks import DRILLING_NAMES

tell_lazy = lazy(tell, str)


class Figure(NumberField):
    """Reports a number such as 1,440, which has two meanings."""

    def to_python(self, value: Any) -> Any:
        try:
            return typed_number(value.strip(), unit=self.unit) if value and value.strip() else None
        except Refused as refusal:
            raise forms.ValidationError(tell(refusal.message)) from None

    def prepare_value(self, value: Any) -> Any:
        return local_number(value, 10) if isinstance(value, int | float) else value


class Sizes(forms.CharField):
    """Several sizes in one box."""

    def clean(self, value: Any) -> list[float]:
        words = re.findall(r"[^\s,;]+", super().clean(value))
        return [Figure().clean(word) for word in words]

    def prepare_value(self, value: Any) -> Any:
        return " ".join(f"{size:g}" for size in value) if isinstance(value, list) else value


class BondRow(forms.Form):
    drilling = forms.MultipleChoiceField(
        label=_("Drilling"),
        choices=[(key, tell_lazy(name)) for key, name in DRILLING_NAMES.items()],
        widget=forms.CheckboxSelectMultiple,
    )
    diameters_mm = Sizes(label=_("Bar diameters, mm"), widget=forms.TextInput({"placeholder": "10 12 16 20"}))
    min_length_factor = Figure(label=_("Factor on minimum lengths"), required=False)
    table = forms.CharField(label=_("Table in the approval"), required=False, max_length=50)

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.fields |= {name: Figure(label=name, required=False) for name in EN_CLASSES}


class ColdRow(forms.Form):
    below_c = Figure(label=_("Concrete colder than"), unit="°C")
    factor = Figure(label=_("Factor on the bond"))
    table = forms.CharField(label=_("Table in the approval"), required=False, max_length=50)


class DrillRow(forms.Form):
    diameter_mm = Figure(label=_("Bar diameter"), unit="mm")
    drill_mm = Figure(label=_("Drill"), unit="mm")
    largest_mm = Figure(label=_("Largest drill"), unit="mm", required=False)


class DepthRow(forms.Form):
    name = forms.CharField(label=_("Dispenser"), max_length=200)
    up_to_diameter_mm = Figure(label=_("Bars up to"), unit="mm")
    depth_mm = Figure(label=_("Greatest depth"), unit="mm")
    min_c = Figure(label=_("Concrete from"), unit="°C", required=False)
    max_c = Figure(label=_("Concrete up to"), unit="°C", required=False)


class CureRow(forms.Form):
    from_c = Figure(label=_("Concrete from"), unit="°C")
    to_c = Figure(label=_("Concrete up to"), unit="°C", required=False)
    gel_min = Figure(label=_("Working time"), unit="min")
    cure_min = Figure(label=_("Full cure"), unit="min")


class CartridgeRow(forms.Form):
    min_c = Figure(label=_("Cartridge from"), unit="°C", required=False)
    max_c = Figure(label=_("Cartridge up to"), unit="°C", required=False)
    base_from_c = Figure(label=_("Concrete from"), unit="°C", required=False)
    base_below_c = Figure(label=_("Concrete colder than"), unit="°C", required=False)
    size_ml = Figure(label=_("Cartridge size"), unit="ml", required=False)
