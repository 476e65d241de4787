from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from rest_framework.test import APIClient

from apps.projects.models import Authenticator, Token, User
from apps.projects.services.setup import setup_code, setup_path
from tests.scene import PASSWORD

FIRST = {"username": "Administrator", "name": "The administrator", "password": PASSWORD, "password_again": PASSWORD}


def printed(*command):
    out = StringIO()
    call_command(*command, stdout=out)
    return out.getvalue()


def test_a_new_installation_leads_to_set_up_without_showing_the_code(db, client):
    response = client.get("/account/", follow=True)
    assert response.request["PATH_INFO"] == "/set-up/"
    assert setup_code() not in response.text


@pytest.mark.parametrize("code", ["", "00000-00000-00000-00000", "żółć"])
def test_a_stranger_cannot_claim_the_installation(db, client, code):
    assert "code" in client.post("/set-up/", {**FIRST, "code": code}).context["form"].errors
    assert not User.objects.exists()


def test_each_installation_has_its_own_code(settings):
    first = setup_code()
    settings.SECRET_KEY = "another installation"
    assert setup_code() != first


def test_a_weak_password_leaves_no_half_made_administrator(db):
    response = APIClient().post("/api/v1/set-up/", {**FIRST, "code": setup_code(), "password": "password12"})
    assert list(response.json()["fields"]) == ["password"]
    assert not User.objects.exists()


def test_the_code_works_once(db, settings):
    assert printed("setup") == f"{settings.HOLDFAST_URL}/set-up/?code={setup_code()}\n"
    token = APIClient().post("/api/v1/set-up/", {**FIRST, "code": setup_code()}).json()["token"]
    account = APIClient().get("/api/v1/account/", headers={"Authorization": f"Token {token}"}).json()
    assert (account["username"], account["administrator"]) == ("administrator", True)

    again = APIClient().post("/api/v1/set-up/", {**FIRST, "username": "second", "code": setup_code()})
    assert (again.status_code, User.objects.count(), setup_path()) == (400, 1, None)


def test_the_token_command_prints_a_working_token_and_nothing_else(site):
    key, end = printed("token", "installer").split("\n")
    assert end == ""
    assert (
        APIClient().get("/api/v1/account/", headers={"Authorization": f"Token {key}"}).json()["id"] == site.installer.pk
    )
    assert key not in str(list(Token.objects.values()))


def test_the_token_command_names_an_unknown_person(site):
    with pytest.raises(CommandError, match="nobody-here"):
        printed("token", "nobody-here")


def test_the_operator_can_let_a_locked_out_administrator_back_in(site, client):
    Authenticator.objects.create(user=site.administrator, secret="A")
    link = printed("reset", "administrator").strip()
    client.post(link, {"password": "a new long password", "password_again": "a new long password"})
    assert client.get("/users/").status_code == 200
