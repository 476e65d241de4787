"""API tokens, which are shown once and stored hashed."""

import hashlib
import secrets

from django.shortcuts import get_object_or_404
from django.utils import translation
from django.utils.translation import gettext as _
from rest_framework import authentication, exceptions

from apps.projects.models import Token, User


def digest_of(key: str) -> str:
    return hashlib.sha256(key.encode()).hexdigest()


def create_token(*, user: User, name: str = "") -> str:
    key = secrets.token_hex(24)
    Token.objects.create(user=user, name=name, digest=digest_of(key))
    return key


def revoke_token(*, user: User, token_id: int) -> None:
    get_object_or_404(user.tokens, pk=token_id).delete()


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, Token]:
        token = Token.objects.select_related("user").filter(digest=digest_of(key), user__is_active=True).first()
        if token is None:
            raise exceptions.AuthenticationFailed(_("This token is unknown or has been revoked."))
        if token.user.language:
            translation.activate(token.user.language)
        return token.user, token
