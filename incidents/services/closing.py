"""Closing an incident gives back all that it held. Reopening it takes nothing back by itself."""

from datetime import datetime

from django.utils import timezone

from departments.access import Actor, Permission
from departments.journal import Log, Topic, writing
from departments.prepared import Update, prepared_update
from departments.problems import Conflict
from incidents.asking import ask, call_of, with_card
from incidents.models.calls import Incident
from incidents.open_calls import find_incident
from incidents.services.channels import pass_on_channels
from incidents.services.sending import clear_units, describe, end_cover, send_card
from incidents.specs import Reopening


def close_incident(actor: Actor, incident_id: int, reason: str = "") -> Incident:
    with writing(actor, Permission.RUN_CALLS) as log:
        incident = find_incident(incident_id)
        if incident.closed_at:
            raise Conflict(f"{incident} is already closed.")
        freed = [assignment.unit for assignment in incident.working]
        clear_units(incident.working, "Incident closed")
        incident.closed_at = timezone.now()
        _close(incident.pk, incident.closed_at)
        log.record(
            Topic.CALLS,
            "incident.closed",
            incident.subject,
            f"{incident} closed" + (f". Released {', '.join(freed)}" if freed else ""),
            after={"released": freed},
            reason=reason,
        )
        end_cover(log, incident.sheet.cover, f"{incident} closed")
        if incident.channel:
            pass_on_channels(log)
    return incident


@prepared_update
def _close(incident_id: int, at: datetime) -> Update:
    return Incident.objects.filter(pk=incident_id), {"closed_at": at}


def reopen_incident(actor: Actor, incident_id: int, body: Reopening) -> Incident:
    with writing(actor, Permission.RUN_CALLS) as log:
        incident = find_incident(incident_id)
        if not incident.closed_at:
            raise Conflict(f"{incident} is already open.")
        reopen(log, incident, body.alarm, body.reason)
    return incident


def reopen(log: Log, incident: Incident, alarm: int | None, reason: str) -> None:
    """Its units, channel and cover may be on other calls by now, so each is found afresh."""
    sheet = incident.sheet
    incident.closed_at, incident.channel = None, ""
    sheet.shortfalls, sheet.cover, sheet.checklist = [], [], []
    sheet.on_request, sheet.warnings = [], []
    answer = ask(log.actor.department, incident, call_of(incident, alarm=alarm or 1))
    if alarm:
        describe(incident, answer)
    else:
        answer = with_card(answer, units=(), requests=(), shortfalls=(), cover=())
    send_card(log, incident, answer, "incident.reopened", f"{incident} reopened", reason=reason)
