"""What "closest" means for one call."""

import math
from collections.abc import Iterable, Mapping

from departments.values import Point
from responseplans.resolver.language import Stop
from stations.fleet import Fleet, Roster, Unit

MILES_PER_DEGREE = 69.09


def miles_between(a: Point, b: Point) -> float:
    """As the crow flies, on a flat map: within a county that is as good as a sphere."""
    east = ((a.lon - b.lon + 180) % 360 - 180) * math.cos(math.radians((a.lat + b.lat) / 2))
    return math.hypot(a.lat - b.lat, east) * MILES_PER_DEGREE


def minutes_for(miles: float) -> float:
    """The RAND travel-time formula for fire apparatus."""
    return 0.65 + 1.7 * miles


class Ranking:
    """Stations in the order come first, then others by distance, then those with no location."""

    def __init__(self, roster: Roster, order: tuple[Stop, ...], point: Point | None) -> None:
        self._keys: dict[str, tuple[int, float, int]] = {}
        self._minutes: dict[str, float] = {}
        self._stations = roster.stations
        self._point = point
        for rank, stop in enumerate(order):
            self._keys[stop.station] = (0, rank if stop.minutes is None else stop.minutes, rank)
            if stop.minutes is not None:
                self._minutes[stop.station] = stop.minutes
        self.given_minutes: Mapping[str, float] = dict(self._minutes)

        origin = point
        if origin is None and order and order[0].station in roster.stations:
            origin = roster.stations[order[0].station].location
        for rank, station in enumerate(roster.stations.values()):
            if station.code in self._keys:
                continue
            if origin is None or station.location is None:
                self._keys[station.code] = (2, rank, rank)
            else:
                minutes = minutes_for(miles_between(origin, station.location))
                self._keys[station.code] = (1, minutes, rank)
                self._minutes[station.code] = minutes
        self.first_due = min(self._keys, key=self._keys.__getitem__, default=None)

    def travel_minutes(self, station: str) -> float | None:
        """From the zone's order if it says, or else estimated from the call's coordinates."""
        if station in self.given_minutes:
            return self.given_minutes[station]
        location = self._stations[station].location
        if self._point is None or location is None:
            return None
        return minutes_for(miles_between(self._point, location))

    def closest_first(self, fleet: Fleet, units: Iterable[Unit]) -> list[Unit]:
        keys, timed, delays = self._keys, self._minutes, fleet.status.delay_minutes
        moved = {**fleet.housing, **fleet.status.cover}

        def key(unit: Unit) -> tuple[int, float, int, float]:
            station = moved.get(unit.code, unit.station)
            tier, cost, rank = keys[station]
            delay = delays.get(unit.code, 0)
            # An order without minutes gives a delay nothing to add to, so it only
            # puts the unit behind the others of its own station.
            if delay and station in timed:
                return tier, round(cost + delay, 6), rank, 0
            return tier, cost, rank, delay

        # Units come in roster order and the sort is stable, which settles the last ties.
        return sorted(units, key=key)
