from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from apps.common.form_page import bind
from apps.common.forms import refusals_to
from apps.installation.phone.outbox_file import MAX_BYTES
from apps.installation.services.importing import import_outbox
from apps.projects.access import person, project_page
from apps.projects.models import Project, Role


class OutboxForm(forms.Form):
    file = forms.FileField(
        label=_("Outbox file"),
        help_text=_("On the phone, tap the count of unsent records at the top, then Save as a file."),
    )


@project_page(Role.SUPERVISOR)
def import_page(request: HttpRequest, project: Project) -> HttpResponse:
    form, imported = bind(request, OutboxForm), None
    if form.is_valid():
        with refusals_to(form):
            content = form.cleaned_data["file"].read(MAX_BYTES + 1)
            imported = import_outbox(project=project, supervisor=person(request), content=content)
    phones = project.phones.select_related("user").order_by("-unsent", "-refused", "synced_at")
    return render(request, "installation/import.html", {"form": form, "imported": imported, "phones": phones})
