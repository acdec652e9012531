"""The rotation at many moments, worked out only where it can differ. Pure."""

from bisect import bisect_right
from datetime import datetime

from stations.fleet import Roster
from stations.fleet.rotation import Rotation, rotation_at


class Rotations:
    def __init__(self, roster: Roster) -> None:
        self._roster = roster
        self._edges = sorted(edge for o in roster.overrides for edge in (o.starts, o.ends))
        self._known: dict[tuple[int, int], tuple[Rotation, dict[str, list[str]]]] = {}

    def _at(self, at: datetime) -> tuple[Rotation, dict[str, list[str]]]:
        key = (at.astimezone(self._roster.time_zone).month, bisect_right(self._edges, at))
        if key not in self._known:
            rotation = rotation_at(self._roster, at)
            lineups_of: dict[str, list[str]] = {}
            for lineup, units in rotation.lineups.items():
                for unit in units:
                    lineups_of.setdefault(unit, []).append(lineup)
            self._known[key] = (rotation, lineups_of)
        return self._known[key]

    def at(self, at: datetime) -> Rotation:
        return self._at(at)[0]

    def places_of(self, unit: str, at: datetime) -> list[tuple[str, bool]]:
        """Each lineup that the unit is in, and whether it is first out there."""
        rotation, lineups_of = self._at(at)
        return [(code, rotation.lineups[code][0] == unit) for code in lineups_of.get(unit, ())]

    def house_of(self, unit: str, at: datetime) -> str:
        swapped = self._roster.swaps and self.at(at).housing.get(unit)
        return swapped or self._roster.units[unit].station
