"""Taking units out of service and returning them."""

from django.db.models import Q
from django.utils import timezone

from departments.access import Actor, Permission
from departments.journal import Topic, writing
from departments.problems import Conflict
from stations.lookups import addressed
from stations.models import Apparatus, OutOfService
from stations.signals import went_out_of_service


def _current(apparatus: Apparatus) -> OutOfService | None:
    now = timezone.now()
    return apparatus.outages.filter(
        Q(ends_at=None) | Q(ends_at__gt=now), starts_at__lte=now
    ).first()


def place_out_of_service(actor: Actor, unit: str, reason: str) -> OutOfService:
    with writing(actor, Permission.RUN_FLEET) as log:
        apparatus = addressed(Apparatus, unit)
        if _current(apparatus):
            raise Conflict(f"{apparatus} is already out of service.")
        outage = OutOfService.objects.create(
            department=actor.department, apparatus=apparatus, reason=reason, set_by=actor.name
        )
        subject, summary = f"apparatus/{apparatus.code}", f"{apparatus} is out of service"
        log.record(Topic.FLEET, "apparatus.out_of_service", subject, summary, reason=reason)
        went_out_of_service.send(None, actor=actor, unit=apparatus.code, reason=reason)
    return outage


def return_to_service(actor: Actor, unit: str, reason: str = "") -> OutOfService:
    with writing(actor, Permission.RUN_FLEET) as log:
        apparatus = addressed(Apparatus, unit)
        outage = _current(apparatus)
        if outage is None:
            raise Conflict(f"{apparatus} is not out of service.")
        outage.ends_at = timezone.now()
        outage.save()
        subject, summary = f"apparatus/{apparatus.code}", f"{apparatus} is back in service"
        log.record(Topic.FLEET, "apparatus.returned", subject, summary, reason=reason)
    return outage
