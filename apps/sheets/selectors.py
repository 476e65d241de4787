from collections import defaultdict
from collections.abc import Iterable

from django.db.models import Count, Q, QuerySet

from apps.projects.access import visible_projects
from apps.projects.models import User
from apps.sheets.models import Anchor, Plan, Revision, Sheet


def sheets_for(user: User) -> QuerySet[Sheet]:
    sheets = Sheet.objects.filter(project__in=visible_projects(user))
    return sheets.select_related("project", "plan", "current__issued_by", "current__calculation__design")


def plans_for(user: User) -> QuerySet[Plan]:
    return Plan.objects.filter(project__in=visible_projects(user)).select_related("project")


def revisions_of(sheet: Sheet) -> QuerySet[Revision]:
    return sheet.revisions.select_related("issued_by", "calculation__design").order_by("-number")


def search_sheets(sheets: QuerySet[Sheet], text: str) -> QuerySet[Sheet]:
    """By title, location, design, mortar, number (S-07 or 7) or the code beside the QR code."""
    for word in text.replace("\0", "").split()[:8]:
        # SQLite folds the case of ASCII letters only, so the usual spellings of other words are tried too.
        found = Q(code__iexact=word.partition("-")[0])
        for spelling in {word, word.lower(), word.upper(), word.capitalize()}:
            for field in ("title", "location", "current__calculation__design__name", "current__spec_data__mortar_name"):
                found |= Q(**{f"{field}__icontains": spelling})
        if (number := word.upper().removeprefix("S").lstrip("-")).isdecimal() and len(number) < 9:
            found |= Q(number=int(number))
        sheets = sheets.filter(found)
    return sheets


def state_counts(sheets: Iterable[Sheet]) -> dict[int, dict[str, int]]:
    """For each sheet's id, the number of its anchors in each state."""
    counts: dict[int, dict[str, int]] = defaultdict(dict)
    anchors = Anchor.objects.filter(sheet__in=[sheet.pk for sheet in sheets])
    for sheet_id, state, count in anchors.values_list("sheet", "state").annotate(count=Count("id")):
        counts[sheet_id][state] = count
    return counts
