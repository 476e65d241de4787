"""The pages that list each register."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.projects.access import keeps_registers, person, project_page
from apps.projects.models import Project
from apps.projects.selectors import registers


def _register(request: HttpRequest, project: Project, name: str, rows: list[Any], **context: Any) -> HttpResponse:
    context |= {"register": name, "rows": rows, "keeper": keeps_registers(person(request), project)}
    return render(request, f"projects/registers/{name}.html", {**context, "expiries": registers.expiries(project)})


@project_page()
def training(request: HttpRequest, project: Project) -> HttpResponse:
    return _register(request, project, "training", registers.trainees(project))


@project_page()
def equipment(request: HttpRequest, project: Project) -> HttpResponse:
    return _register(request, project, "equipment", registers.tools(project))


@project_page()
def batches(request: HttpRequest, project: Project) -> HttpResponse:
    return _register(request, project, "batches", registers.batches(project))


@project_page()
def submittals(request: HttpRequest, project: Project) -> HttpResponse:
    rows = registers.checklist(project)
    return _register(request, project, "submittals", rows, settled=sum(row.settled for row in rows))
