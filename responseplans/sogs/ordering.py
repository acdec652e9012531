"""The tie between the plans and the SOG that orders them."""

from django.utils import timezone

from departments.models import Department
from responseplans.models import Revision, SogRevision
from responseplans.revisions import all_revisions, revision_in_force
from responseplans.terms import Term


def ordering_sog_id(plans: Revision) -> int | None:
    return plans.sog_revision.sog_id if plans.sog_revision else plans.schedule.sog_id


def adopted_with(department: Department, text: SogRevision) -> list[Revision]:
    return [plans for plans in all_revisions(department) if plans.sog_revision_id == text.pk]


def plans_under(department: Department, term: Term[SogRevision]) -> Revision | None:
    """The plans that go with a revision of an SOG. New text alone keeps the plans that it found."""
    text, at = term.revision, timezone.now()
    if term.state not in ("in_force", "draft"):
        attached = adopted_with(department, text)
        if own := [p for p in attached if bool(p.withdrawn_at) == bool(text.withdrawn_at)]:
            return own[-1]
        at = text.effective_at or at.replace(year=1800, day=1)
    plans = revision_in_force(department, at)
    return plans if plans and ordering_sog_id(plans) == text.sog_id else None
