"""Tactical channels: one open incident each, from the pool in the response schedule."""

from departments.access import Actor, Permission
from departments.journal import Log, Topic, writing
from departments.models import Department
from departments.problems import Conflict, Problem
from departments.spelling import Spellings
from incidents.models.calls import Incident
from incidents.open_calls import find_open_incident
from responseplans.revisions import revision_for_dispatch, schedule_of


def channel_pool(department: Department) -> tuple[str, ...]:
    return schedule_of(revision_for_dispatch(department)).channels


def free_channels(department: Department) -> list[str]:
    pool = channel_pool(department)
    if not pool:
        return []
    in_use = Incident.objects.filter(closed_at=None).exclude(channel="")
    taken = set(in_use.values_list("channel", flat=True))
    return [channel for channel in pool if channel not in taken]


def set_channel(actor: Actor, incident_id: int, channel: str | None = None) -> Incident:
    """Without `channel`, the first free one, unless the incident has one."""
    with writing(actor, Permission.RUN_CALLS) as log:
        incident = find_open_incident(incident_id)
        if channel:
            pool = Spellings.of("channel", channel_pool(actor.department))
            channel = pool.require(channel, "channel")
        if incident.channel and channel in (None, incident.channel):
            return incident
        free = free_channels(actor.department)
        if channel and channel not in free:
            raise Conflict(Problem("channel", f"{channel} is in use.", tuple(free[:3])))
        if not free:
            raise Conflict(Problem("channel", "No tactical channel is free."))
        _give(log, incident, channel or free[0])
        pass_on_channels(log)
    return incident


def pass_on_channels(log: Log) -> None:
    """Give free channels to the incidents that have waited longest for one."""
    if free := free_channels(log.actor.department):
        waiting = Incident.objects.filter(closed_at=None, needs_channel=True, channel="")
        for incident, channel in zip(waiting.order_by("number")[: len(free)], free, strict=False):
            _give(log, incident, channel)


def _give(log: Log, incident: Incident, channel: str) -> None:
    before = {"channel": incident.channel}
    incident.channel, incident.needs_channel = channel, True
    incident.save()
    summary, after = f"{incident} is on channel {channel}", {"channel": channel}
    log.record(
        Topic.CALLS, "incident.channel_set", incident.subject, summary, before=before, after=after
    )
