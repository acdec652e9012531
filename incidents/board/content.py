"""Every board of a department at one instant, from one reading of its calls and its fleet."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from departments.models import Department
from incidents.board.replies import BoardCall, BoardContent, BoardCover, BoardUnit
from incidents.models.calls import Incident
from incidents.open_calls import open_incidents, open_incidents_since
from responseplans.standing import standing_conditions
from stations.overview import Survey

MOST_EVENTS_BEHIND = 1000


class Boards:
    """A station of None stands for the whole department.

    Given the `earlier` boards, it reads and describes only the calls that have changed since.
    """

    def __init__(self, department: Department, earlier: "Boards | None" = None) -> None:
        self.department = department
        self._sequence = department.sequence
        self._survey: Survey = Survey(department, earlier._survey if earlier else None)
        self._conditions = [c for c in standing_conditions(department) if c.posted]
        self._calls: dict[int, BoardCall] = {}
        self._incidents: Sequence[Incident]
        is_recent = earlier and 0 <= self._sequence - earlier._sequence <= MOST_EVENTS_BEHIND
        if earlier and is_recent and self._survey.only_calls_changed:
            self._incidents = open_incidents_since(earlier._sequence, earlier._incidents)
            unchanged = set(map(id, self._incidents))
            self._calls = {
                row.pk: earlier._calls[row.pk]
                for row in earlier._incidents
                if id(row) in unchanged and row.pk in earlier._calls
            }
        else:
            self._incidents = open_incidents(department)
        self._concerning: dict[str | None, list[Incident]] = defaultdict(list)
        for incident in self._incidents:
            for station in {None, *self._stations_of(incident)}:
                self._concerning[station].append(incident)

    def content(self, station: str | None) -> BoardContent:
        everywhere = self._survey.roster.stations
        return BoardContent(
            department=self.department.name,
            time_zone=self.department.time_zone,
            station=station,
            name=self.department.name if station is None else self._name(station),
            incidents=self.calls(station),
            fleet=self._survey.overview(everywhere if station is None else [station]),
            conditions=self._conditions,
        )

    def calls(self, station: str | None) -> list[BoardCall]:
        """Those that the station's units are on or cover for, and those in its first due."""
        return [self._call(incident) for incident in self._concerning[station]]

    def _stations_of(self, incident: Incident) -> Iterator[str]:
        if incident.first_due:
            yield incident.first_due
        yield from (assignment.station for assignment in incident.working)
        for unit in [a.unit for a in incident.working] + [c.unit for c in self._cover(incident)]:
            if unit in self._survey.roster.units:
                yield self._survey.fleet.house_of(unit)

    def _cover(self, incident: Incident) -> list[BoardCover]:
        covering = self._survey.fleet.status.cover
        return [
            BoardCover(unit=move.unit, station=move.station, station_name=self._name(move.station))
            for move in incident.sheet.cover
            if move.unit and covering.get(move.unit) == move.station
        ]

    def _name(self, code: str) -> str:
        station = self._survey.roster.stations.get(code)
        return station.label if station else f"Station {code}"

    def _call(self, incident: Incident) -> BoardCall:
        if known := self._calls.get(incident.pk):
            return known
        sheet = incident.sheet
        call = self._calls[incident.pk] = BoardCall(
            id=incident.pk,
            number=incident.number,
            call_type=incident.call_type,
            call_name=incident.call_name,
            alarm=incident.alarm,
            alarm_name=incident.alarm_name,
            place=incident.place,
            zones=incident.zones,
            location=incident.location,
            details=incident.details,
            first_due=incident.first_due,
            opened_at=incident.opened_at,
            channel=incident.channel,
            needs_channel=incident.needs_channel,
            officer_decides=sheet.officer_decides,
            awaits_units=not incident.units,
            turnout_goal=incident.turnout_goal(self.department),
            units=[BoardUnit.of(row, incident, self.department) for row in incident.working],
            cover=self._cover(incident),
            shortfalls=[f"{gap.count} × {gap.need}" for gap in sheet.shortfalls],
            notes=sheet.notes,
        )
        return call
