"""A whole report, in one pass over a period's responses."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from django.db.models import QuerySet
from django.utils import timezone
from django_scopes import scope

from departments.journal import Topic, current_stamps
from departments.models import Department
from incidents.history.naming import Naming
from incidents.history.periods import Period
from incidents.history.reading import (
    during,
    has_simulated,
    naming_of,
    read_responses,
    stored_period,
)
from incidents.history.responses import Response, calls_of
from incidents.models.calls import Incident
from incidents.reports.departures import Departures, live_departures
from incidents.reports.figures import ResponseGoals, ResponseReport
from incidents.reports.times import Times
from incidents.reports.workload import Aid, Overlaps, Turns
from responseplans.revisions import revision_in_force
from stations.specs import Keyword


class ReportQuery(Period):
    unit_type: Keyword | None = None


def report_on(department: Department, query: ReportQuery) -> ResponseReport:
    """A missing day leaves that end of the period open. Kept until its figures could change."""
    with scope(department=department):
        stamps = current_stamps(department)
        topics = (Topic.HISTORY, Topic.CALLS, Topic.ROSTER, Topic.PLANS)
        version = (revision_in_force(department), *(stamps.get(topic) for topic in topics))
        return _kept(department, query, version)


@lru_cache(maxsize=8)
def _kept(department: Department, query: ReportQuery, version: object) -> ResponseReport:
    return build_report(department, query)


def build_report(department: Department, query: ReportQuery) -> ResponseReport:
    naming, stored = naming_of(department), stored_period(department)
    first_day, last_day = query.first_day or stored.first_day, query.last_day or stored.last_day
    goals = ResponseGoals.model_validate(department, from_attributes=True)
    incidents = during(Incident.objects.all(), "opened_at", query, department)
    times, overlaps, aid, turns = (
        Times(goals, department.zone),
        Overlaps(),
        Aid(naming),
        Turns(naming),
    )
    departures = Departures(naming, live_departures(incidents))
    _count_requests(incidents, query, aid)

    types: set[str] = set()
    calls = 0
    for call in calls_of(_of_type(read_responses(department, query, naming), query, types)):
        calls += 1
        overlaps.add(call)
        departures.add(call)
        for response in call:
            times.add(response)
            aid.add(response)
            turns.add(response)

    names, today = _Names(naming), timezone.localdate(timezone=department.zone)
    return ResponseReport(
        first_day=first_day,
        last_day=last_day,
        unit_type=query.unit_type,
        unit_types=sorted(types - {""}),
        simulated=has_simulated(department, query),
        goals=goals,
        calls=calls,
        responses=times.responses,
        turnout=times.turnout.figure(),
        travel=times.travel.figure(),
        by_unit=times.rows("unit", str),
        by_station=times.rows("station", names.station),
        by_zone=times.rows("zone", names.zone),
        by_call_type=times.rows("call_type", names.call_type),
        by_hour=times.rows("hour", "{}:00".format),
        overlap=overlaps.figure(names.zone),
        aid=aid.figure(),
        rotation=turns.figure(first_day or today, last_day or today),
        departures=departures.figure(names.call_type, names.zone),
    )


def _of_type(
    responses: Iterable[Response], query: ReportQuery, seen: set[str]
) -> Iterator[Response]:
    for response in responses:
        seen.add(response.unit_type)
        if query.unit_type in (None, response.unit_type):
            yield response


def _count_requests(incidents: QuerySet[Incident], query: ReportQuery, aid: Aid) -> None:
    """A neighbour with no roster here has no responses, only requests that it confirmed."""
    asked = incidents.filter(worksheet__has_key="checklist")
    for checklist in asked.values_list("worksheet__checklist", flat=True):
        for item in checklist:
            if item.get("status") == "confirmed" and query.unit_type in (None, item.get("type")):
                aid.count(item["agency"], "received")


class _Names:
    def __init__(self, naming: Naming) -> None:
        self._roster, self._schedule = naming.roster, naming.schedule

    def station(self, code: str) -> str:
        station = self._roster.stations.get(code)
        return (station.name or f"Station {code}") if station else code

    def zone(self, code: str) -> str:
        zone = self._schedule.zone_by_code.get(code)
        return zone.label if zone else code

    def call_type(self, code: str) -> str:
        call_type = self._schedule.call_type_by_code.get(code)
        return call_type.label if call_type else code
