"""Where dispatchers did not send what the plan gave."""

from collections import Counter
from collections.abc import Callable

from django.db.models import CharField, QuerySet, Value
from django.db.models.functions import Cast, Concat

from departments.models import Event
from incidents.history.naming import Naming
from incidents.history.responses import PastCall
from incidents.models.calls import Incident
from incidents.reports.figures import DepartureFigure, PlanDeparture

Remarks = dict[int, tuple[list[str], list[str], str]]


def live_departures(incidents: QuerySet[Incident]) -> Remarks:
    """By incident: the units not sent, those sent instead, and why. Each needed a reason."""
    subject = Concat(Value("incidents/"), Cast("pk", CharField()))
    subjects = incidents.annotate(subject_name=subject)
    events = Event.objects.filter(
        subject__in=subjects.values("subject_name"), action="incident.dispatched"
    ).exclude(reason="")
    told = {row[0]: row[1:] for row in events.values_list("subject", "after", "reason")}
    found: Remarks = {}
    explained = subjects.filter(subject_name__in=events.values("subject"))
    for pk, name, card in explained.values_list("pk", "subject_name", "recommended"):
        after, reason = told.get(name, (None, ""))
        planned = [pick["unit"] for pick in card["units"]]
        sent = after["sent"] if after else planned
        if set(sent) != set(planned):
            not_sent = [unit for unit in planned if unit not in sent]
            found[pk] = (not_sent, [unit for unit in sent if unit not in planned], reason)
    return found


class Departures:
    def __init__(self, naming: Naming, live: Remarks) -> None:
        self._naming, self._live = naming, live
        self._calls = 0
        self._found: list[tuple[PastCall, list[str], list[str], str]] = []
        self._left_out: Counter[str] = Counter()

    def add(self, call: PastCall) -> None:
        if call[0].incident:
            self._calls += 1
            if departure := self._live.pop(call[0].incident, None):
                self._found.append((call, *departure))
            return
        pairs = [(self._naming.unit(r.log.recommended), r.unit) for r in call if r.log.recommended]
        if not pairs:
            self._left_out["no_recommendation"] += 1
            return
        self._calls += 1
        planned, sent = {pair[0] for pair in pairs}, {pair[1] for pair in pairs}
        if planned != sent:
            self._found.append((call, sorted(planned - sent), sorted(sent - planned), ""))

    def figure(
        self, call_type_name: Callable[[str], str], zone_name: Callable[[str], str]
    ) -> DepartureFigure:
        return DepartureFigure(
            calls=self._calls,
            departed=len(self._found),
            departures=[
                PlanDeparture(
                    call=first.log.call,
                    incident_id=first.incident or None,
                    at=first.log.at.astimezone(self._naming.roster.time_zone),
                    call_type=call_type_name(first.call_type),
                    zone=zone_name(first.zone),
                    not_sent=not_sent,
                    sent_instead=instead,
                    reason=reason,
                )
                for (first, *_), not_sent, instead, reason in reversed(self._found)
            ],
            left_out=self._left_out,
        )
