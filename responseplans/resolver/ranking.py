"""What "closest" means for one call."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import cached_property

from departments.values import Point
from responseplans.resolver.language import Stop
from stations.fleet import Fleet, Roster, Unit

MILES_PER_DEGREE = 69.09

_Key = tuple[int, float, int]
"""A station's tier, its cost within the tier, and its rank to break ties."""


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
        self._stations = roster.stations
        self._order = order
        self._point = point
        self.given_minutes: Mapping[str, float] = {
            stop.station: stop.minutes for stop in order if stop.minutes is not None
        }
        self._listed: dict[str, _Key] = {
            stop.station: (0, rank if stop.minutes is None else stop.minutes, rank)
            for rank, stop in enumerate(order)
        }
        keys = self._listed or self._unlisted
        self.first_due = min(keys, key=keys.__getitem__, default=None)

    @cached_property
    def _unlisted(self) -> dict[str, _Key]:
        """Most calls are filled from the order, and never need these."""
        origin = self._point
        if origin is None and self._order and self._order[0].station in self._stations:
            origin = self._stations[self._order[0].station].location
        return {
            code: (2, rank, rank)
            if origin is None or station.location is None
            else (1, minutes_for(miles_between(origin, station.location)), rank)
            for rank, (code, station) in enumerate(self._stations.items())
            if code not in self._listed
        }

    def travel_minutes(self, station: str) -> float | None:
        """From the zone's order if it says, or else estimated from the call's coordinates."""
        if station in self.given_minutes:
            return self.given_minutes[station]
        location = self._stations[station].location
        if self._point is None or location is None:
            return None
        return minutes_for(miles_between(self._point, location))

    def closest_first(self, fleet: Fleet, units: Collection[Unit]) -> Iterable[Unit]:
        """It can be read again and again. The units beyond the order are sorted only if reached."""
        moved = {**fleet.housing, **fleet.status.cover}
        timed, delays = self.given_minutes, fleet.status.delay_minutes

        def among(keys: Mapping[str, _Key]) -> list[Unit]:
            if not keys:
                return []
            if not moved and not delays:
                here = [unit for unit in units if unit.station in keys]
                return sorted(here, key=lambda unit: keys[unit.station])

            def key(unit: Unit) -> tuple[int, float, int, float]:
                station = moved.get(unit.code, unit.station)
                tier, cost, rank = keys[station]
                delay = delays.get(unit.code, 0)
                # An order without minutes gives a delay nothing to add to, so it only
                # puts the unit behind the others of its own station.
                if delay and (tier == 1 or station in timed):
                    return tier, round(cost + delay, 6), rank, 0
                return tier, cost, rank, delay

            # Units come in roster order and the sort is stable, which settles the last ties.
            return sorted([u for u in units if moved.get(u.code, u.station) in keys], key=key)

        return _NearThenFar(among(self._listed), lambda: among(self._unlisted))


class _NearThenFar:
    def __init__(self, near: list[Unit], find_far: Callable[[], list[Unit]]) -> None:
        self._near, self._find_far = near, find_far
        self._far: list[Unit] | None = None

    def __iter__(self) -> Iterator[Unit]:
        yield from self._near
        if self._far is None:
            self._far = self._find_far()
        yield from self._far
