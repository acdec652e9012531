from datetime import date
from typing import Annotated

from pydantic import Field

from departments.access import Actor, Permission
from departments.journal import Topic, writing
from departments.models import Department
from departments.values import Code, LongText, Moment, Name, Text, Value
from responseplans.models import Sog, SogDate, SogRevision


class SogText(Value):
    effective_at: Moment | None = None
    subject: Annotated[Name, Field(min_length=1)]
    purpose: Text = ""
    scope: Text = ""
    authorised_by: Name = ""
    rescinds: Name = ""
    body: LongText = ""


class SogSpec(Value):
    number: Code
    review_months: Annotated[int, Field(ge=1, le=240)] | None = None
    rescinded_at: Moment | None = None
    adopted: tuple[date, ...] = ()
    reviewed: tuple[date, ...] = ()
    revised: tuple[date, ...] = ()
    revisions: tuple[SogText, ...] = ()
    """Oldest first, and numbered from 1."""
    draft: SogText | None = None


def load(actor: Actor, specs: tuple[SogSpec, ...]) -> None:
    department = actor.department
    with writing(actor, Permission.EDIT_PLANS) as log:
        for spec in specs:
            sog = Sog.objects.create(
                department=department,
                number=spec.number,
                review_months=spec.review_months,
                rescinded_at=spec.rescinded_at,
            )
            SogDate.objects.bulk_create(
                SogDate(department=department, sog=sog, kind=kind, date=day)
                for kind in SogDate.Kind.values
                for day in getattr(spec, kind)
            )
            for number, text in [*enumerate(spec.revisions, 1), (None, spec.draft)]:
                if text:
                    sog.revisions.create(department=department, number=number, **dict(text))
            log.record(Topic.SOGS, "sog.loaded", f"sog/{sog.number}", f"Loaded {sog}")


def export(department: Department) -> tuple[SogSpec, ...]:
    return tuple(map(_spec, Sog.objects.prefetch_related("dates", "revisions")))


def _spec(sog: Sog) -> SogSpec:
    def text(revision: SogRevision) -> SogText:
        return SogText.model_validate(revision, from_attributes=True)

    def dates(kind: str) -> tuple[date, ...]:
        return tuple(entry.date for entry in sog.dates.all() if entry.kind == kind)

    return SogSpec(
        number=sog.number,
        review_months=sog.review_months,
        rescinded_at=sog.rescinded_at,
        adopted=dates("adopted"),
        reviewed=dates("reviewed"),
        revised=dates("revised"),
        revisions=tuple(text(r) for r in sog.revisions.all() if r.number),
        draft=next((text(r) for r in sog.revisions.all() if not r.number), None),
    )
