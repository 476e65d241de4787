"""The pages that someone sees before they are signed in."""

import time
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from apps.common.form_page import bind, form_page
from apps.common.rates import limited_by_address
from apps.projects.forms.accounts import CodeForm, NewPasswordForm, ResetForm, SetupForm, SignInForm
from apps.projects.models import User
from apps.projects.services import passwords, second_step, setup

CODE_WAIT_S = 10 * 60


def public(view: Callable[..., HttpResponse]) -> Any:
    return login_not_required(never_cache(limited_by_address(view)))


def _enter(request: HttpRequest, user: User, destination: str) -> HttpResponse:
    auth.login(request, user, backend="django.contrib.auth.backends.ModelBackend")
    return redirect(destination)


def _admit(request: HttpRequest, user: User, destination: str) -> HttpResponse:
    """The person has proved their password. With two-step sign-in they stay signed out until they give a code."""
    if not second_step.has_second_step(user):
        return _enter(request, user, destination)
    request.session["awaiting_code"] = {
        "user": user.pk,
        "credentials": user.get_session_auth_hash(),
        "until": time.time() + CODE_WAIT_S,
        "destination": destination,
    }
    return redirect("projects:sign-in-code")


@public
def sign_in(request: HttpRequest) -> HttpResponse:
    if not User.objects.exists():
        return redirect("projects:set-up")
    destination = request.POST.get("next") or request.GET.get("next", "")
    if not (destination.startswith("/") and url_has_allowed_host_and_scheme(destination, None)):
        destination = settings.LOGIN_REDIRECT_URL
    form = SignInForm(request, request.POST if request.method == "POST" else None)
    if form.is_valid():
        return _admit(request, form.get_user(), destination)
    return render(request, "projects/sign_in.html", {"form": form, "next": destination})


@public
def sign_in_code(request: HttpRequest) -> HttpResponse:
    waiting = request.session.get("awaiting_code", {})
    user = User.objects.filter(pk=waiting.get("user"), is_active=True, authenticator__isnull=False).first()
    if not user or time.time() > waiting["until"] or user.get_session_auth_hash() != waiting["credentials"]:
        return redirect("projects:sign-in")

    def check(code: str) -> HttpResponse:
        second_step.check_code(user=user, code=code)
        return _enter(request, user, request.session.pop("awaiting_code")["destination"])

    return form_page(
        request,
        bind(request, CodeForm),
        check,
        template="projects/alone_form.html",
        title=_("Two-step sign-in"),
        lede=_("Type the code that your authenticator app shows. If you have lost the app, ask an administrator."),
        submit=_("Sign in"),
    )


@public
def forgot_password(request: HttpRequest) -> HttpResponse:
    page = {"template": "projects/alone_form.html", "title": _("Reset your password"), "back": "projects:sign-in"}
    if not settings.EMAIL_HOST:
        lede = _("This installation sends no e-mail. Ask an administrator for a password link.")
        return render(request, page["template"], {**page, "lede": lede})
    return form_page(
        request,
        bind(request, ResetForm),
        passwords.request_reset,
        lede=_("We will e-mail you a link. If your account has no address, ask an administrator for one."),
        submit=_("Send the link"),
        done=_("If that account has an e-mail address, a link is on its way."),
        **page,
    )


@public
def choose_password(request: HttpRequest, key: str) -> HttpResponse:
    user = passwords.link_holder(key)
    if user is None:
        messages.error(request, _("This link has been used or has expired. Sign in, or ask for a new link."))
        return redirect("projects:sign-in")

    def choose(password: str) -> HttpResponse:
        return _admit(request, passwords.use_link(key=key, password=password), settings.LOGIN_REDIRECT_URL)

    return form_page(
        request,
        bind(request, NewPasswordForm),
        choose,
        template="projects/alone_form.html",
        title=_("Choose your password"),
        lede=_("Your user name is %(name)s.") % {"name": user.username},
        submit=_("Save and sign in"),
    )


@public
def set_up(request: HttpRequest) -> HttpResponse:
    if not setup.needs_setup():
        return redirect("projects:sign-in")
    return form_page(
        request,
        bind(request, SetupForm, initial={"code": request.GET.get("code", "")}),
        lambda **details: _enter(request, setup.set_up(**details), "projects:new"),
        template="projects/alone_form.html",
        title=_("Welcome to Holdfast"),
        lede=_("First make the administrator's account. Next come your first project and its people."),
        submit=_("Create the account"),
    )
