"""What a replay found. Shares run from 0 to 1."""

from datetime import date

from pydantic import BaseModel

DISAGREEMENTS = {
    "off_roster": "A unit that was really sent is not on the roster",
    "count": "The plan sends more or fewer units than were really sent",
    "drift": "The replay had other units busy than the log has; with the log's, it agrees",
    "not_clear": "A unit was really sent before the log has it clear of its last call",
    "other_unit": "Another unit was really sent, though the log has the plan's choice free",
}


class ReplayOutcome(BaseModel):
    calls_with_shortfall: int
    units_short: int
    first_due_share: float | None
    """Of calls, those that got a unit from their first-due station."""
    travel_minutes: float | None
    """The mean for each call's closest unit, where the zone's order or the map gives one."""
    runs: int
    busy_hours: float
    empty_hours: float
    """Summed over the stations that have units."""


class ReplayedUnit(BaseModel):
    unit: str
    logged_runs: int
    runs: int
    busy_hours: float
    proposed_runs: int | None
    proposed_busy_hours: float | None


class ReplayedStation(BaseModel):
    """Hours are null for a station with no units."""

    station: str
    name: str
    empty_hours: float | None
    proposed_empty_hours: float | None


class TypeAgreement(BaseModel):
    unit_type: str
    calls: int
    """Those that really got exactly one unit of this type."""
    agreed: int
    """The replay's first unit of this type was that unit."""
    first_due: int
    """That unit was the first-due station's: what always naming it would score."""


class ReplayAgreement(BaseModel):
    """The replay of the current plans, against what was really sent."""

    same_calls: int
    same_calls_share: float | None
    units_sent: int
    units_agreed: int
    units_agreed_share: float | None
    by_type: list[TypeAgreement]
    disagreements: dict[str, int]
    """By the reason, how many calls differ."""


class ReplayResult(BaseModel):
    first_day: date
    last_day: date
    simulated: bool
    calls: int
    changed_calls: int
    skipped_calls: int
    skipped: dict[str, int]
    """By the reason, the commonest of the calls that could not be replayed."""
    estimated_calls: int
    """Those with no clear time, for which `busy_minutes` stood in."""
    current: ReplayOutcome
    proposed: ReplayOutcome | None
    agreement: ReplayAgreement
    units: list[ReplayedUnit]
    stations: list[ReplayedStation]
