"""Overlapping calls, aid, and runs against the rotation."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Callable
from datetime import date, datetime, time, timedelta

from incidents.history.naming import Naming
from incidents.history.pacing import paced
from incidents.history.responses import PastCall, Response
from incidents.reports.figures import (
    AidFigure,
    NeighbourAid,
    OverlapFigure,
    RotationFigure,
    RotationRow,
    ZoneOverlap,
)
from incidents.reports.times import natural, share


class Overlaps:
    """A call is open from its first dispatch until its last unit clears."""

    def __init__(self) -> None:
        self._ends: list[float] = []
        self._zone_ends: dict[str, float] = {}
        self._found_open: Counter[int] = Counter()
        self._calls: Counter[str] = Counter()
        self._overlapping: Counter[str] = Counter()
        self._left_out: Counter[str] = Counter()

    def add(self, call: PastCall) -> None:
        starts, zone = call[0].log.at.timestamp(), call[0].zone
        clears = [r.log.at.timestamp() + r.log.cleared for r in call if r.log.cleared is not None]
        if not clears or max(clears) < starts:
            self._left_out["negative" if clears else "no_clear_time"] += 1
            return
        while self._ends and self._ends[0] <= starts:
            heapq.heappop(self._ends)
        self._found_open[len(self._ends)] += 1
        heapq.heappush(self._ends, max(clears))
        if zone:
            open_until = self._zone_ends.get(zone, starts)
            self._calls[zone] += 1
            self._overlapping[zone] += open_until > starts
            self._zone_ends[zone] = max(open_until, *clears)

    def figure(self, zone_name: Callable[[str], str]) -> OverlapFigure:
        calls, most = self._found_open.total(), max(self._found_open, default=-1) + 1
        zones = sorted(self._calls, key=lambda code: (-self._overlapping[code], natural(code)))
        return OverlapFigure(
            calls=calls,
            overlapping=calls - self._found_open[0],
            most_at_once=most,
            by_open_calls=[self._found_open[others] for others in range(most)],
            by_zone=[
                ZoneOverlap(
                    code=code,
                    name=zone_name(code),
                    calls=self._calls[code],
                    overlapping=self._overlapping[code],
                )
                for code in zones
            ],
            left_out=self._left_out,
        )


class Aid:
    def __init__(self, naming: Naming) -> None:
        self._units = naming.roster.units
        self._counts: dict[str, Counter[str]] = defaultdict(Counter)
        self._left_out: Counter[str] = Counter()

    def add(self, response: Response) -> None:
        if response.aid:
            self.count(response.neighbour, response.aid)
        elif response.unit not in self._units:
            self._left_out["not_on_roster"] += 1

    def count(self, neighbour: str, direction: str) -> None:
        self._counts[neighbour or "Not named"][direction] += 1

    def figure(self) -> AidFigure:
        rows = [
            NeighbourAid(neighbour=name, given=counts["given"], received=counts["received"])
            for name, counts in sorted(self._counts.items(), key=lambda item: -item[1].total())
        ]
        return AidFigure(
            given=sum(row.given for row in rows),
            received=sum(row.received for row in rows),
            by_neighbour=rows,
            left_out=self._left_out,
        )


class Turns:
    """Whether the rotation shares the runs out as it shares out the days first out."""

    def __init__(self, naming: Naming) -> None:
        self._roster, self._rotations = naming.roster, naming.rotations
        self._runs: dict[str, Counter[str]] = defaultdict(Counter)
        self._first_out_runs: Counter[tuple[str, str]] = Counter()
        self._left_out: Counter[str] = Counter()

    def add(self, response: Response) -> None:
        places = self._rotations.places_of(response.unit, response.log.at)
        for lineup, first_out in places:
            self._runs[lineup][response.unit] += 1
            self._first_out_runs[lineup, response.unit] += first_out
        if not places:
            known = response.unit in self._roster.units
            self._left_out["not_in_lineup" if known else "not_on_roster"] += 1

    def figure(self, first_day: date, last_day: date) -> RotationFigure:
        days = (last_day - first_day).days + 1
        noon = datetime.combine(first_day, time(12), self._roster.time_zone)
        led: dict[str, Counter[str]] = defaultdict(Counter)
        for day in paced(range(days if self._runs else 0)):
            lineups = self._rotations.at(noon + timedelta(days=day)).lineups
            for code in self._runs:
                led[code].update({unit: int(not n) for n, unit in enumerate(lineups[code])})
        rows = [
            RotationRow(
                lineup=code,
                lineup_name=lineup.name or code,
                unit=unit,
                days_first_out=led[code][unit],
                share_of_days=round(led[code][unit] / days, 4),
                runs=runs[unit],
                runs_while_first_out=self._first_out_runs[code, unit],
                share_of_runs=share(runs[unit], runs.total()),
            )
            for code, lineup in self._roster.lineups.items()
            if (runs := self._runs.get(code))
            for unit in sorted({*led[code], *runs}, key=natural)
        ]
        return RotationFigure(units=rows, left_out=self._left_out)
