from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.common.forms import refusals_to
from apps.common.paging import page_of
from apps.notifications import selectors
from apps.notifications.forms import ChoicesForm
from apps.notifications.services.inbox import mark_read, set_choices
from apps.projects.access import person


@require_safe
def messages_page(request: HttpRequest) -> HttpResponse:
    rows = selectors.inbox(person(request))
    only_unread = "unread" in request.GET
    context = {
        "page": page_of(request, rows.filter(read_at=None) if only_unread else rows, 30),
        "only_unread": only_unread,
        **selectors.unread_summary(person(request)),
    }
    return render(request, "notifications/inbox.html", context)


@require_safe
def open_message(request: HttpRequest, pk: int) -> HttpResponse:
    notification = get_object_or_404(selectors.inbox(person(request)), pk=pk)
    mark_read(user=person(request), ids=[pk])
    return HttpResponseRedirect(notification.path)


@require_POST
def mark_all_read(request: HttpRequest) -> HttpResponse:
    through = request.POST.get("through", "")
    mark_read(user=person(request), through=int(through[:18]) if through.isdecimal() else None)
    return redirect("notifications:inbox")


@require_http_methods(["GET", "HEAD", "POST"])
def choices_page(request: HttpRequest) -> HttpResponse:
    user = person(request)
    form = ChoicesForm(request.POST if request.method == "POST" else None, choices=selectors.choices_of(user))
    if form.is_valid():
        with refusals_to(form):
            set_choices(user=user, wanted=form.wanted())
            messages.success(request, _("Your choices are saved."))
            return redirect("notifications:choices")
    context = {
        "form": form,
        "mail_server": bool(settings.EMAIL_HOST),
        "email_error": selectors.last_email_error(user),
        "devices": user.subscriptions.count(),
    }
    return render(request, "notifications/choices.html", context)
