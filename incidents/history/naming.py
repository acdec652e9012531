"""Matching what a log says to the roster and the plans as they are today."""

import re
from collections.abc import Callable, Iterable
from functools import cache

from incidents.history.responses import Response, Stored
from incidents.history.rotations import Rotations
from responseplans.priority_codes import read_priority_code
from responseplans.resolver import Schedule
from stations.fleet import Roster
from stations.station_codes import StationCodes

_MEDICAL = re.compile(r"\b(medical|ems)\b", re.IGNORECASE)


def type_keyword(text: str) -> str:
    """A unit type as the roster writes them."""
    return "-".join(text.lower().split())


def _matcher(things: Iterable[tuple[str, str]]) -> Callable[[str], str]:
    known = StationCodes(things)
    return cache(lambda text: (text and known.find(text)) or text)


class Naming:
    """Matching happens on reading, so that a log can be imported before the roster is."""

    def __init__(self, roster: Roster, schedule: Schedule) -> None:
        self.roster, self.schedule = roster, schedule
        self.rotations = Rotations(roster)
        self.own_agency = next(iter(roster.agencies), "")
        self.unit = cache(self._unit)
        self.call_type = cache(self._call_type)
        self._station = _matcher((s.code, s.name) for s in roster.stations.values())
        self._zone = _matcher((zone.code, zone.name) for zone in schedule.zones)
        self._ground = cache(self._find_ground)
        self._spellings: dict[str, str] = {}

    def _unit(self, text: str) -> str:
        return self.roster.unit_names.find(text) or text.upper()

    def _call_type(self, text: str) -> tuple[str, bool]:
        """Its code, and whether the medical turnout goal applies."""
        code = self.schedule.call_type_names.find(text)
        if code is None and (coded := read_priority_code(self.schedule, text)):
            code = coded[0]
        if code is None:
            return self._spellings.setdefault(text.casefold(), text), bool(_MEDICAL.search(text))
        return code, self.schedule.call_type_by_code[code].category == "medical"

    def response(self, stored: Stored) -> Response:
        log, live = stored
        code, zone = self.unit(log.unit), self._zone(log.zone)
        unit = self.roster.units.get(code)
        station = self._station(log.station)
        if unit and not station:
            station = self.rotations.house_of(code, log.at)
        agency = unit.agency if unit else ""
        ground = self._ground(zone, live.first_due if live else "")
        aid, neighbour = log.aid, ""
        if agency == self.own_agency and ground not in ("", agency):
            aid, neighbour = aid or "given", ground
        elif agency not in ("", self.own_agency) and ground in ("", self.own_agency):
            aid, neighbour = aid or "received", agency
        unit_type = log.unit_type or (unit.types[0] if unit else "")
        call_type, medical = self.call_type(log.call_type)
        neighbour = self.roster.agencies.get(neighbour) or neighbour
        named = (log, code, unit_type, station, zone, call_type)
        if live is None:
            return Response(*named, medical, aid, neighbour)
        return Response(*named, live.medical, aid, neighbour, live.incident, live.zones, live.facts)

    def _find_ground(self, code: str, first_due: str) -> str:
        """The agency in whose area the call was, if that is known."""
        zone = self.schedule.zone_by_code.get(code)
        if zone and zone.agency:
            return zone.agency
        station = self.roster.stations.get(
            first_due or (zone.order[0].station if zone and zone.order else "")
        )
        return station.agency if station else ""
