from datetime import datetime

from django.urls import path
from pydantic import BaseModel

from departments.access import Actor, Permission
from departments.journal import writing
from departments.models import ApiToken
from departments.rest import DepartmentView, ListQuery, Page, paginate, route
from departments.services.department_tokens import (
    create_token,
    revoke_token,
    token_numbered,
    visible_tokens,
)
from departments.specs import TokenSpec


class Token(BaseModel):
    id: int
    name: str
    username: str
    prefix: str
    read_only: bool
    all_departments: bool
    created_at: datetime
    expires_at: datetime | None


class NewToken(Token):
    secret: str
    """Shown only now."""


def _token(row: ApiToken) -> Token:
    extra = {"username": row.user.username, "all_departments": row.department_id is None}
    return Token.model_validate(vars(row) | extra)


class Tokens(DepartmentView):
    @route(Permission.READ)
    def get(self, actor: Actor, query: ListQuery) -> Page[Token]:
        """The tokens that you may revoke, without their secrets."""
        return paginate(self.request, query, visible_tokens(actor), _token)

    @route(Permission.READ, 201)
    def post(self, actor: Actor, body: TokenSpec) -> NewToken:
        """A token for this department in your role. It can't outlive the token that asks."""
        limit = getattr(self.request.auth, "expires_at", None)
        if limit and (body.expires_at is None or body.expires_at > limit):
            body = body.replace(expires_at=limit)
        row, secret = create_token(actor, body)
        return NewToken(**dict(_token(row)), secret=secret)


class OneToken(DepartmentView):
    @route(Permission.READ)
    def get(self, actor: Actor, id: int) -> Token:
        """One token, without its secret."""
        return _token(token_numbered(actor, id))

    @route(Permission.READ)
    def delete(self, actor: Actor, id: int) -> None:
        """Revoke a token."""
        with writing(actor, Permission.READ):
            self.require_match(_token(token_numbered(actor, id)))
            revoke_token(actor, id)


urlpatterns = [
    path("tokens/", Tokens.as_view(), name="tokens"),
    path("tokens/<int:id>/", OneToken.as_view(), name="token"),
]
