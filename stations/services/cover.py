"""Cover assignments: a unit responds from another station until it is released."""

from django.utils import timezone

from departments.access import Actor, Permission
from departments.journal import Topic, writing
from departments.problems import Conflict, Problem
from stations.live import live_fleet
from stations.lookups import referred
from stations.models import Apparatus, CoverAssignment, Station


def assign_cover(actor: Actor, unit: str, station: str, reason: str = "") -> CoverAssignment:
    with writing(actor, Permission.RUN_CALLS) as log:
        apparatus = referred(Apparatus, unit, "unit")
        target = referred(Station, station, "station")
        fleet = live_fleet(actor.department)
        if not fleet.is_available(apparatus.code):
            raise Conflict(Problem("unit", f"{fleet.explain(apparatus.code)}, so it can't cover."))
        apparatus.cover_assignments.filter(ends_at=None).update(ends_at=timezone.now())
        cover = CoverAssignment.objects.create(
            department=actor.department,
            apparatus=apparatus,
            station=target,
            reason=reason,
            set_by=actor.name,
        )
        log.record(
            Topic.FLEET,
            "cover.assigned",
            f"apparatus/{apparatus.code}",
            f"{apparatus} covers {target}",
            after={"station": target.code},
            reason=reason,
        )
    return cover


def release_cover(actor: Actor, unit: str, reason: str = "") -> None:
    """Send the unit home. Nothing happens if it isn't covering."""
    with writing(actor, Permission.RUN_CALLS) as log:
        apparatus = referred(Apparatus, unit, "unit")
        if apparatus.cover_assignments.filter(ends_at=None).update(ends_at=timezone.now()):
            subject, summary = f"apparatus/{apparatus.code}", f"{apparatus} is released from cover"
            log.record(Topic.FLEET, "cover.released", subject, summary, reason=reason)
