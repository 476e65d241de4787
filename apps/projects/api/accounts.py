"""The caller's own account, and the administrator's view of everyone's."""

from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics, serializers
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from apps.projects import tokens
from apps.projects.access import require_administrator
from apps.projects.api.base import View
from apps.projects.models import Token, User
from apps.projects.selectors.people import all_users
from apps.projects.services import passwords, second_step, setup, users


class PersonSerializer(serializers.Serializer):
    id = serializers.IntegerField(read_only=True)
    username = serializers.CharField(read_only=True)
    name = serializers.CharField(max_length=150, required=False, allow_blank=True)
    email = serializers.EmailField(max_length=254, required=False, allow_blank=True)
    language = serializers.ChoiceField(settings.LANGUAGES, required=False, allow_blank=True)
    two_step = serializers.SerializerMethodField()

    def get_two_step(self, user: User) -> bool:
        return hasattr(user, "authenticator")


class AccountSerializer(PersonSerializer):
    administrator = serializers.BooleanField(source="is_superuser", read_only=True)
    current_password = serializers.CharField(
        write_only=True, required=False, trim_whitespace=False, help_text="Needed to change `email`."
    )


class NewUserSerializer(PersonSerializer):
    username = serializers.CharField(max_length=150)
    administrator = serializers.BooleanField(source="is_superuser", required=False)


class UserSerializer(PersonSerializer):
    administrator = serializers.BooleanField(source="is_superuser", required=False)
    active = serializers.BooleanField(source="is_active", required=False)


class TokenSerializer(serializers.ModelSerializer):
    class Meta:
        model = Token
        fields = ["id", "name", "created_at"]
        read_only_fields = ["created_at"]


class TokenKeySerializer(serializers.Serializer):
    token = serializers.CharField(help_text="Shown only this once.")


class SetupSerializer(serializers.Serializer):
    code = serializers.CharField(help_text="From the link that `holdfast serve` or `holdfast setup` prints.")
    username = serializers.CharField(max_length=150)
    password = serializers.CharField(max_length=1000, trim_whitespace=False)
    name = serializers.CharField(max_length=150, required=False, allow_blank=True)
    email = serializers.EmailField(max_length=254, required=False, allow_blank=True)


class InvitationSerializer(serializers.Serializer):
    url = serializers.CharField()
    expires_at = serializers.DateTimeField()
    mailed = serializers.BooleanField()


class Setup(View):
    authentication_classes = []
    permission_classes = [AllowAny]
    serializer_class = SetupSerializer

    @extend_schema(responses={201: TokenKeySerializer})
    def post(self, request: Request) -> Response:
        """Make a new installation's first administrator, and get a token of theirs."""
        return Response({"token": tokens.create_token(user=setup.set_up(**self.given()), name="Set-up")}, 201)


class Account(View):
    """The caller's own account."""

    serializer_class = AccountSerializer

    def get(self, request: Request) -> Response:
        return self.answer(self.caller)

    def patch(self, request: Request) -> Response:
        passwords.update_own_details(request._request, self.caller, **self.given())
        return self.answer(self.caller)


class Tokens(View, generics.ListAPIView):
    """The caller's API tokens."""

    serializer_class = TokenSerializer
    queryset = Token.objects.none()

    def get_queryset(self) -> QuerySet[Token]:
        return self.caller.tokens.all()

    @extend_schema(responses={201: TokenKeySerializer})
    def post(self, request: Request) -> Response:
        return Response({"token": tokens.create_token(user=self.caller, **self.given())}, 201)


class OneToken(View):
    serializer_class = TokenSerializer

    def delete(self, request: Request, pk: int) -> Response:
        """Revoke one of the caller's tokens."""
        tokens.revoke_token(user=self.caller, token_id=pk)
        return Response(status=204)


class UsersView(View):
    serializer_class = UserSerializer
    queryset = User.objects.none()

    def initial(self, *args: Any, **kwargs: Any) -> None:
        super().initial(*args, **kwargs)
        require_administrator(self.caller)

    def get_queryset(self) -> QuerySet[User]:
        return all_users(self.caller)


@extend_schema_view(post=extend_schema(request=NewUserSerializer, responses={201: UserSerializer}))
class Users(UsersView, generics.ListAPIView):
    """Everyone's accounts, for administrators. A new one has no password until its password link is used."""

    def post(self, request: Request) -> Response:
        details = self.given(NewUserSerializer)
        administrator = details.pop("is_superuser", False)
        return self.answer(users.create_user(by=self.caller, administrator=administrator, **details), 201)


class OneUser(UsersView, generics.RetrieveAPIView):
    """Setting `active` to false ends the person's sessions and revokes their tokens."""

    def patch(self, request: Request, pk: int) -> Response:
        user, details = self.get_object(), self.given()
        administrator, active = details.pop("is_superuser", None), details.pop("is_active", None)
        users.update_user(user=user, by=self.caller, administrator=administrator, active=active, **details)
        return self.answer(user)


class PasswordLink(UsersView):
    @extend_schema(request=None, responses={201: InvitationSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Make a one-time link by which the person chooses a password, and e-mail it where that can be done."""
        return Response(InvitationSerializer(passwords.invite(user=self.get_object(), by=self.caller)).data, 201)


class TwoStep(UsersView):
    def delete(self, request: Request, pk: int) -> Response:
        """Turn off the person's two-step sign-in."""
        second_step.turn_off(user=self.get_object(), by=self.caller)
        return Response(status=204)


class Sessions(UsersView):
    def delete(self, request: Request, pk: int) -> Response:
        """Sign the person out everywhere, and revoke their tokens."""
        users.sign_out_everywhere(user=self.get_object(), by=self.caller)
        return Response(status=204)
