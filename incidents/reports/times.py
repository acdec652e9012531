"""Turnout and travel times. Pure."""

import re
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from itertools import accumulate
from zoneinfo import ZoneInfo

from incidents.history.pacing import paced
from incidents.history.responses import Logged, Response
from incidents.reports.figures import ResponseGoals, TimeFigure, TimesRow

GROUPINGS = {
    "unit": "Unit",
    "station": "Station",
    "zone": "Zone",
    "call_type": "Call type",
    "hour": "Hour",
}

Interval = float | str
"""Seconds, or the reason why there are none."""


def turnout_of(log: Logged) -> Interval:
    if not log.dispatch_logged:
        return "no_dispatch_time"
    if log.responding is None:
        return "no_responding_time"
    return log.responding if log.responding >= 0 else "negative"


def travel_of(log: Logged) -> Interval:
    if log.on_scene is None:
        return "no_on_scene_time"
    if log.responding is None:
        return "no_responding_time"
    seconds = round(log.on_scene - log.responding, 3)
    return seconds if seconds >= 0 else "negative"


def percentile(counts: Mapping[float, int], share: float) -> float | None:
    """Of values that each occur some number of times, as a spreadsheet's PERCENTILE gives it."""
    if not counts:
        return None
    values = sorted(counts)
    reached = list(accumulate(counts[value] for value in values))
    index, part = divmod(share * (reached[-1] - 1), 1)
    low = values[bisect_right(reached, index)]
    high = values[bisect_right(reached, min(index + 1, reached[-1] - 1))]
    return round(low + (high - low) * part, 3)


def share(part: float, whole: float) -> float | None:
    return round(part / whole, 4) if whole else None


def natural(code: str) -> tuple[bool, list[str]]:
    """Sorts E2 before E10, and the blank last."""
    return not code, [
        part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", code)
    ]


class _Tally:
    def __init__(self) -> None:
        self.seen: dict[Interval, int] = defaultdict(int)
        self.within = 0

    def figure(self) -> TimeFigure:
        seconds = {value: n for value, n in self.seen.items() if not isinstance(value, str)}
        left_out = Counter({why: n for why, n in self.seen.items() if isinstance(why, str)})
        count = sum(seconds.values())
        return TimeFigure(
            count=count,
            p90=percentile(seconds, 0.9),
            median=percentile(seconds, 0.5),
            within_goal=share(self.within, count),
            left_out=dict(left_out.most_common()),
        )


class Times:
    def __init__(self, goals: ResponseGoals, zone: ZoneInfo) -> None:
        self.goals, self.zone = goals, zone
        self.responses = 0
        self.turnout, self.travel = _Tally(), _Tally()
        self._groups: dict[str, dict[str, tuple[_Tally, _Tally]]] = {
            grouping: defaultdict(lambda: (_Tally(), _Tally())) for grouping in GROUPINGS
        }

    def add(self, response: Response) -> None:
        goals, log = self.goals, response.log
        turnout, travel = turnout_of(log), travel_of(log)
        goal = goals.medical_turnout_goal if response.medical else goals.fire_turnout_goal
        prompt = not isinstance(turnout, str) and turnout <= goal
        quick = not isinstance(travel, str) and travel <= goals.travel_goal
        hour = f"{log.at.astimezone(self.zone).hour:02}"
        codes = (response.unit, response.station, response.zone, response.call_type, hour)
        groups = [group[code] for group, code in zip(self._groups.values(), codes, strict=True)]
        self.responses += 1
        for turnouts, travels in (*groups, (self.turnout, self.travel)):
            turnouts.seen[turnout] += 1
            turnouts.within += prompt
            travels.seen[travel] += 1
            travels.within += quick

    def rows(self, grouping: str, name: Callable[[str], str]) -> list[TimesRow]:
        group = self._groups[grouping]
        codes = [f"{hour:02}" for hour in range(24)] if grouping == "hour" else list(group)
        return [
            TimesRow(
                code=code,
                name=name(code) if code else "Not known",
                responses=sum(group[code][0].seen.values()),
                turnout=group[code][0].figure(),
                travel=group[code][1].figure(),
            )
            for code in paced(sorted(codes, key=natural))
        ]
