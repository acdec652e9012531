"""A report as pages, REST clients and the `report` command get it. Shares run from 0 to 1."""

import re
from datetime import date, datetime
from functools import lru_cache

from pydantic import BaseModel

LeftOut = dict[str, int]
"""By the reason, how many rows a figure leaves out."""

REASONS = {
    "no_dispatch_time": "no dispatch time",
    "no_responding_time": "no responding time",
    "no_on_scene_time": "no on-scene time",
    "no_clear_time": "no clear time",
    "negative": "times out of order",
    "not_on_roster": "unit not on the roster",
    "not_in_lineup": "unit in no lineup",
    "no_recommendation": "no record of what the plan gave",
}
GROUPINGS = {
    "unit": "Unit",
    "station": "Station",
    "zone": "Zone",
    "call_type": "Call type",
    "hour": "Hour",
}


def share(part: float, whole: float) -> float | None:
    return round(part / whole, 4) if whole else None


@lru_cache(maxsize=2**14)
def natural(code: str) -> tuple[bool, tuple[str, ...]]:
    """Sorts E2 before E10, and the blank last."""
    parts = re.split(r"(\d+)", code)
    return not code, tuple(part.zfill(12) if part.isdigit() else part for part in parts)


class TimeFigure(BaseModel):
    """In seconds. Zeros count, and percentiles are interpolated linearly."""

    count: int
    p90: float | None
    median: float | None
    within_goal: float | None
    left_out: LeftOut


class TimesRow(BaseModel):
    code: str
    name: str
    responses: int
    turnout: TimeFigure
    travel: TimeFigure


class ZoneOverlap(BaseModel):
    code: str
    name: str
    calls: int
    overlapping: int


class OverlapFigure(BaseModel):
    calls: int
    overlapping: int
    """Calls that came in while another was open."""
    most_at_once: int
    by_open_calls: list[int]
    """How many calls found 0, 1, 2… others open."""
    by_zone: list[ZoneOverlap]
    """Counting only other calls in the same zone."""
    left_out: LeftOut


class NeighbourAid(BaseModel):
    neighbour: str
    given: int
    received: int


class AidFigure(BaseModel):
    """In unit responses."""

    given: int
    received: int
    by_neighbour: list[NeighbourAid]
    left_out: LeftOut


class RotationRow(BaseModel):
    lineup: str
    lineup_name: str
    unit: str
    days_first_out: int
    share_of_days: float
    runs: int
    runs_while_first_out: int
    share_of_runs: float | None


class RotationFigure(BaseModel):
    units: list[RotationRow]
    left_out: LeftOut


class PlanDeparture(BaseModel):
    call: str
    incident: int | None
    at: datetime
    call_type: str
    zone: str
    not_sent: list[str]
    sent_instead: list[str]
    reason: str


class DepartureFigure(BaseModel):
    calls: int
    departed: int
    departures: list[PlanDeparture]
    """Newest first."""
    left_out: LeftOut


class ResponseGoals(BaseModel):
    medical_turnout_goal: int
    fire_turnout_goal: int
    travel_goal: int


class ResponseReport(BaseModel):
    first_day: date | None
    last_day: date | None
    unit_type: str | None
    unit_types: list[str]
    """Every type that responded in the period."""
    simulated: bool
    """Whether some of the responses are the demo's."""
    goals: ResponseGoals
    calls: int
    responses: int
    turnout: TimeFigure
    travel: TimeFigure
    by_unit: list[TimesRow]
    by_station: list[TimesRow]
    by_zone: list[TimesRow]
    by_call_type: list[TimesRow]
    by_hour: list[TimesRow]
    overlap: OverlapFigure
    aid: AidFigure
    rotation: RotationFigure
    departures: DepartureFigure
