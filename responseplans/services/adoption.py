"""Turning the draft into a numbered revision."""

from datetime import datetime

from django.utils import timezone

from departments.access import Actor, Permission
from departments.journal import Topic, writing
from departments.problems import Conflict
from responseplans.models import Revision
from responseplans.revisions import adopted_revisions


def adopt_draft(
    actor: Actor, *, effective_at: datetime | None = None, summary: str = ""
) -> Revision:
    with writing(actor, Permission.EDIT_PLANS) as log:
        draft = Revision.objects.filter(number=None).first()
        if draft is None:
            raise Conflict("There is no draft to adopt.")
        draft.number = len(adopted_revisions(actor.department)) + 1
        draft.adopted_at, draft.adopted_by = timezone.now(), actor.name
        draft.effective_at, draft.summary = effective_at or draft.adopted_at, summary
        draft.save()
        log.record(Topic.PLANS, "revision.adopted", f"revision/{draft.number}", f"Adopted {draft}")
    return draft
