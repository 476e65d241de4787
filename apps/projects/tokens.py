"""API tokens, which are shown once and stored hashed."""

import hashlib
import secrets

from django.utils import translation
from django.utils.translation import gettext as _
from rest_framework import authentication, exceptions

from apps.projects.models import Token, User


def _digest(key: str) -> str:
    return hashlib.sha256(key.encode()).hexdigest()


def create_token(*, user: User, name: str = "") -> str:
    key = secrets.token_hex(24)
    Token.objects.create(user=user, name=name, digest=_digest(key))
    return key


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, Token]:
        token = Token.objects.select_related("user").filter(digest=_digest(key), user__is_active=True).first()
        if token is None:
            raise exceptions.AuthenticationFailed(_("This token is unknown or has been revoked."))
        if token.user.language:
            translation.activate(token.user.language)
        return token.user, token
