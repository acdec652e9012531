"""API tokens as people make and revoke them from within a department."""

from django.db.models import Q, QuerySet
from django.utils import timezone

from departments.access import Actor, Permission
from departments.journal import Topic, writing
from departments.models import ApiToken
from departments.problems import NotFound, Problem, Refused
from departments.services.tokens import issue_token
from departments.specs import TokenSpec


def visible_tokens(actor: Actor) -> QuerySet[ApiToken]:
    """One's own that open this department. A chief also sees all that are for it alone."""
    here = Q(department=actor.department)
    visible = Q(user=actor.user) & (here if actor.confined else here | Q(department=None))
    if actor.can(Permission.MANAGE):
        visible |= here
    return ApiToken.objects.filter(visible, revoked_at=None).select_related("user")


def token_numbered(actor: Actor, token_id: int) -> ApiToken:
    token = visible_tokens(actor).filter(pk=token_id).first()
    if token is None:
        raise NotFound("There is no such token.")
    return token


def create_token(actor: Actor, spec: TokenSpec) -> tuple[ApiToken, str]:
    assert actor.user is not None
    if spec.expires_at and spec.expires_at <= timezone.now():
        raise Refused(Problem("expires_at", "Give a time in the future."))
    with writing(actor, Permission.READ) as log:
        token, secret = issue_token(actor.user, department=actor.department, **dict(spec))
        log.record(
            Topic.PEOPLE,
            "token.created",
            f"token/{token.pk}",
            f"Made the API token {token}",
            after=spec,
        )
    return token, secret


def revoke_token(actor: Actor, token_id: int) -> None:
    with writing(actor, Permission.READ) as log:
        token = token_numbered(actor, token_id)
        token.revoked_at = timezone.now()
        token.save()
        log.record(
            Topic.PEOPLE, "token.revoked", f"token/{token.pk}", f"Revoked the API token {token}"
        )
