"""Which revision a preview or a check is about."""

from departments.access import Actor, Permission
from departments.problems import NotFound, shorten
from responseplans.models import Revision
from responseplans.revisions import (
    adopted_revisions,
    draft_of,
    revision_in_force,
    revision_numbered,
)


def chosen_revision(actor: Actor, wanted: str) -> Revision | None:
    """`wanted` is a number, "current" or "draft". Left empty, a chief gets the draft.

    Until something is edited, the draft is the latest revision.
    """
    department = actor.department
    if wanted.isascii() and wanted.isdigit() and len(wanted) < 10:
        return revision_numbered(department, int(wanted))
    if wanted == "current" or (not wanted and not actor.can(Permission.EDIT_PLANS)):
        return revision_in_force(department)
    if wanted not in ("", "draft"):
        raise NotFound(f"There is no revision '{shorten(wanted)}'.")
    actor.require(Permission.EDIT_PLANS)
    return draft_of(department) or next(reversed(adopted_revisions(department)), None)


def required_revision(actor: Actor, wanted: str) -> Revision:
    revision = chosen_revision(actor, wanted)
    if revision is None:
        raise NotFound("The department has no such plans yet.")
    return revision
