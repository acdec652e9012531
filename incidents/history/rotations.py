"""The rotation at many moments, worked out only where it can differ. Pure."""

from bisect import bisect_right
from datetime import datetime

from stations.fleet import Roster
from stations.fleet.rotation import Rotation, rotation_at


class Rotations:
    def __init__(self, roster: Roster) -> None:
        self._roster = roster
        self.edges = sorted(edge for o in roster.overrides for edge in (o.starts, o.ends))
        """Between two of these, only the month can change the rotation."""
        self._known: dict[tuple[int, int], Rotation] = {}

    def at(self, at: datetime) -> Rotation:
        key = (at.astimezone(self._roster.time_zone).month, bisect_right(self.edges, at))
        if key not in self._known:
            self._known[key] = rotation_at(self._roster, at)
        return self._known[key]

    def house_of(self, unit: str, at: datetime) -> str:
        swapped = self._roster.swaps and self.at(at).housing.get(unit)
        return swapped or self._roster.units[unit].station
