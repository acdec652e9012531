"""Working out a report's figures."""

from dataclasses import replace

from django.utils import timezone

from departments.models import Department
from incidents.history.naming import Naming
from incidents.history.periods import Period
from incidents.history.reading import has_simulated, stored_period
from incidents.reports.columns import calls_in, spelled_alike
from incidents.reports.days import records_of
from incidents.reports.departures import departures_of
from incidents.reports.figures import ResponseGoals, ResponseReport
from incidents.reports.times import Times
from incidents.reports.workload import Turns, aid_of, overlap_of


def sum_up(department: Department, period: Period, unit_type: str | None) -> ResponseReport:
    stored, today = stored_period(department), timezone.localdate(timezone=department.zone)
    first_day, last_day = period.first_day or stored.first_day, period.last_day or stored.last_day
    goals = ResponseGoals.model_validate(department, from_attributes=True)
    naming, words, responses, departures, requests = records_of(department, period)
    responses = replace(responses, call_type=spelled_alike(responses.call_type, words))
    types = words.tally(responses.unit_type)
    if unit_type:
        responses = responses.only(responses.unit_type == words.get(unit_type, -1))
    calls, times, names = calls_in(responses), Times(responses, goals, words), _Names(naming)
    confirmed = (neighbour for neighbour, kind in requests if unit_type in (None, kind))
    return ResponseReport(
        first_day=first_day,
        last_day=last_day,
        unit_type=unit_type,
        unit_types=sorted(types.keys() - {""}),
        simulated=has_simulated(department, period),
        goals=goals,
        calls=len(calls.firsts),
        responses=len(responses),
        turnout=times.turnout,
        travel=times.travel,
        by_unit=times.by(responses.unit, str),
        by_station=times.by(responses.station, names.station),
        by_zone=times.by(responses.zone, names.zone),
        by_call_type=times.by(responses.call_type, names.call_type),
        by_hour=times.by_hour(),
        overlap=overlap_of(calls, words, names.zone),
        aid=aid_of(calls.rows, words, naming, confirmed),
        rotation=Turns(responses, words, naming).figure(first_day or today, last_day or today),
        departures=departures_of(
            calls, words, departures, department.zone, names.call_type, names.zone
        ),
    )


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
