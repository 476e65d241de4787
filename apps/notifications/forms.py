from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.notifications.kinds import PERSONAL_CHANNELS, WEBHOOK_KINDS
from apps.projects.models import Project


class ChoicesForm(forms.Form):
    """A tick box for each kind and channel, named as in `cure-complete.email`."""

    def __init__(self, data: Any, *, choices: list[dict[str, Any]]) -> None:
        super().__init__(data)
        self.rows = []
        for row in choices:
            boxes = []
            for channel in PERSONAL_CHANNELS:
                name = f"{row['kind']}.{channel}"
                if row[channel] is not None:
                    widget = forms.CheckboxInput({"aria-label": f"{row['label']}: {channel.label}"})
                    self.fields[name] = forms.BooleanField(required=False, initial=row[channel], widget=widget)
                boxes.append(self[name] if name in self.fields else None)
            self.rows.append((row["label"], boxes))

    def wanted(self) -> dict[tuple[str, str], bool]:
        return {(name.split(".")[0], name.split(".")[1]): on for name, on in self.cleaned_data.items()}


class WebhookForm(forms.Form):
    url = forms.CharField(
        label=_("Address"), max_length=2000, widget=forms.URLInput, help_text=_("Each event is posted here as JSON.")
    )
    project = forms.ModelChoiceField(
        Project.objects.all(), label=_("Project"), required=False, empty_label=_("All projects")
    )
    kinds = forms.MultipleChoiceField(
        label=_("Events"),
        choices=[(kind.value, kind.label) for kind in WEBHOOK_KINDS],
        widget=forms.CheckboxSelectMultiple,
    )
