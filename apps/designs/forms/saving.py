from django import forms
from django.utils.translation import gettext_lazy as _

from apps.designs.services import LONGEST_NAME, LONGEST_NOTE


class SaveForm(forms.Form):
    name = forms.CharField(
        label=_("Name"),
        max_length=LONGEST_NAME,
        widget=forms.TextInput({"placeholder": _("Name of the design"), "autocomplete": "off"}),
        error_messages={"required": _("Give the design a name.")},
    )
    note = forms.CharField(label=_("Note"), max_length=LONGEST_NOTE, required=False)
    based_on = forms.IntegerField(required=False, widget=forms.HiddenInput)
