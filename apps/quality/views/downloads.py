from django.http import FileResponse, Http404, HttpRequest

from apps.common.tables import workbook_response
from apps.projects.access import project_page
from apps.projects.models import Project
from apps.quality.tables import TABLES


@project_page()
def table(request: HttpRequest, project: Project, name: str, extension: str) -> FileResponse:
    if name not in TABLES:
        raise Http404
    return workbook_response(extension, f"{project.code}-{name}", [TABLES[name](project)])
