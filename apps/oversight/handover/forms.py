from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from apps.projects.models import Project


class HandoverForm(forms.Form):
    scope = forms.ChoiceField(
        label=_("What to hand over"),
        choices=[("all", _("The whole project")), ("some", _("Chosen sheets"))],
        initial="all",
        widget=forms.RadioSelect,
    )
    sheets = forms.TypedMultipleChoiceField(
        label=_("Sheets"), coerce=int, required=False, widget=forms.CheckboxSelectMultiple
    )
    language = forms.ChoiceField(label=_("Language"), choices=settings.LANGUAGES, initial=get_language)

    def __init__(self, *args: Any, project: Project, **options: Any) -> None:
        super().__init__(*args, **options)
        choices = [(sheet.number, str(sheet)) for sheet in project.sheets.order_by("number")]
        self.fields["sheets"].choices = choices  # type: ignore[attr-defined]

    def clean_sheets(self) -> list[int]:
        if self.cleaned_data.get("scope") != "some":
            return []
        if not self.cleaned_data["sheets"]:
            raise forms.ValidationError(_("Choose at least one sheet."))
        return self.cleaned_data["sheets"]
