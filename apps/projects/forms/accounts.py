from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth.forms import AuthenticationForm, UsernameField
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.projects.selectors.people import username_for

AS_TYPED = {"autocapitalize": "none", "spellcheck": "false"}


def username_field(required: bool = True) -> forms.CharField:
    return forms.CharField(
        label=_("User name"),
        max_length=150,
        required=required,
        help_text=_("For signing in. Letters, digits and . _ - without spaces."),
        widget=forms.TextInput(AS_TYPED),
    )


def password_field(label: StrOrPromise, purpose: str, **options: Any) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": purpose})
    return forms.CharField(label=label, strip=False, max_length=1000, widget=widget, **options)


class SignInForm(AuthenticationForm):
    username = UsernameField(label=_("User name"), widget=forms.TextInput({"autofocus": True, "spellcheck": "false"}))
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": _("The user name or the password is wrong."),
    }

    def clean_username(self) -> str:
        return username_for(self.cleaned_data["username"])


class CodeForm(forms.Form):
    code = forms.CharField(
        label=_("Six-digit code"),
        max_length=20,
        widget=forms.TextInput({"inputmode": "numeric", "autocomplete": "one-time-code"}),
    )


class ResetForm(forms.Form):
    name_or_email = forms.CharField(label=_("User name or e-mail"), max_length=254, widget=forms.TextInput(AS_TYPED))


class NewPasswordForm(forms.Form):
    password = password_field(
        _("New password"), "new-password", help_text=_("At least 10 characters. A few words work well.")
    )
    password_again = password_field(_("New password again"), "new-password")

    def clean(self) -> None:
        again = self.cleaned_data.pop("password_again", None)
        if again and again != self.cleaned_data.get("password"):
            self.add_error("password_again", _("The two passwords differ."))


class ConfirmForm(forms.Form):
    current_password = password_field(_("Current password"), "current-password")


class ChangePasswordForm(NewPasswordForm, ConfirmForm):
    pass


class SecondStepForm(ConfirmForm, CodeForm):
    pass


class SetupForm(NewPasswordForm):
    code = forms.CharField(
        label=_("Set-up code"),
        help_text=_("The server printed it when it started. “holdfast setup” prints it again."),
        widget=forms.TextInput({**AS_TYPED, "autocomplete": "off"}),
    )
    name = forms.CharField(label=_("Full name"), max_length=150)
    email = forms.EmailField(label=_("E-mail"), required=False)
    username = username_field()
    field_order = ["code", "name", "email", "username"]


class DetailsForm(forms.Form):
    name = forms.CharField(label=_("Full name"), max_length=150)
    email = forms.EmailField(label=_("E-mail"), required=False, help_text=_("For notifications and password links."))
    language = forms.ChoiceField(
        label=_("Language"), required=False, choices=[("", _("As in the browser")), *settings.LANGUAGES]
    )


class OwnDetailsForm(DetailsForm):
    current_password = password_field(
        _("Current password"), "off", required=False, help_text=_("Needed only to change the e-mail address.")
    )


class UserForm(DetailsForm):
    administrator = forms.BooleanField(
        label=_("Administrator"),
        required=False,
        help_text=_("Sets up projects and people, and may read every project."),
    )


class NewUserForm(UserForm):
    username = username_field()
    field_order = ["name", "username"]


class ExistingUserForm(UserForm):
    active = forms.BooleanField(
        label=_("Active"),
        required=False,
        help_text=_("Untick to stop every sign-in and token at once. The person's records stay theirs."),
    )


class TokenForm(forms.Form):
    name = forms.CharField(label=_("What the token is for"), max_length=100)
