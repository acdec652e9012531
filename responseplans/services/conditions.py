"""Posting standing conditions, such as the readiness plan or severe weather."""

from django.utils import timezone

from departments.access import Actor, Permission
from departments.journal import Topic, writing
from departments.models import Department
from departments.problems import NotFound, unknown
from departments.spelling import Spellings
from departments.values import Moment, Text, Value
from responseplans.models import StandingCondition
from responseplans.resolver.language import Fact, FactValue
from responseplans.standing import condition_text, postable_facts
from stations.periods import clock, end_now, passed, require_future


class PostingSpec(Value):
    value: FactValue
    reason: Text = ""
    ends_at: Moment | None = None
    """If given, the fact goes back to its usual value at this time."""


def standing_fact(department: Department, name: str) -> Fact:
    facts = postable_facts(department)
    code = Spellings.of("standing condition", facts).find(name)
    if code is None:
        raise NotFound(unknown("", "standing condition", name, list(facts)))
    return facts[code]


def post_condition(actor: Actor, name: str, spec: PostingSpec) -> StandingCondition:
    """It takes the place of whatever is posted for that fact."""
    with writing(actor, Permission.RUN_FLEET) as log:
        fact = standing_fact(actor.department, name)
        value = fact.accept(spec.value, "value")
        require_future(spec.ends_at, "ends_at")
        log_expiries(actor.department)
        end_now(StandingCondition.objects.filter(fact=fact.code))
        condition = StandingCondition.objects.create(
            department=actor.department,
            fact=fact.code,
            value=value,
            reason=spec.reason,
            ends_at=spec.ends_at,
            set_by=actor.name,
        )
        subject, summary = f"condition/{fact.code}", f"Posted: {condition_text(fact, value)}"
        log.record(Topic.FLEET, "condition.set", subject, summary, after=spec, reason=spec.reason)
    return condition


def lift_condition(actor: Actor, name: str) -> None:
    """Back to the usual value. Nothing happens if nothing is posted."""
    with writing(actor, Permission.RUN_FLEET) as log:
        fact = standing_fact(actor.department, name)
        if end_now(StandingCondition.objects.filter(fact=fact.code)):
            summary = f"Lifted: {fact.label}"
            log.record(Topic.FLEET, "condition.lifted", f"condition/{fact.code}", summary)


def log_expiries(department: Department) -> None:
    with writing(Actor.system(department), Permission.RUN_FLEET) as log:
        for boundary in passed(StandingCondition.objects.order_by("ends_at"), timezone.now()):
            boundary.mark_logged()
            code = boundary.row.fact
            fact = postable_facts(department).get(code)
            when = clock(boundary.at, department.zone)
            summary = f"{fact.label if fact else code} expired at {when}"
            log.record(Topic.FLEET, "condition.expired", f"condition/{code}", summary)
