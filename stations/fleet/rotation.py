"""Who is first out, worked out from the calendar so that it never waits for a worker."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime, time

from stations.fleet.roster import LineupOverride, Roster


@dataclass(frozen=True)
class Rotation:
    lineups: Mapping[str, tuple[str, ...]]
    housing: Mapping[str, str]
    """Only the units that are away from their usual house."""

    def house_of(self, roster: Roster, unit: str) -> str:
        return self.housing.get(unit) or roster.units[unit].station


def month_of(roster: Roster, at: datetime) -> date:
    """The first day of the month, on the department's calendar."""
    return at.astimezone(roster.time_zone).date().replace(day=1)


def add_months(month: date, count: int) -> date:
    year, index = divmod(month.year * 12 + month.month - 1 + count, 12)
    return date(year, index + 1, 1)


def month_begins(roster: Roster, month: date) -> datetime:
    return datetime.combine(month, time(), roster.time_zone)


def rotates(roster: Roster) -> bool:
    return bool(roster.swaps) or any(lineup.first_out for lineup in roster.lineups.values())


def rotation_in(roster: Roster, month: int) -> Rotation:
    """By the calendar alone."""
    partner: dict[str, str] = {}
    for swap in roster.swaps:
        if month in swap.months:
            partner |= {swap.first: swap.second, swap.second: swap.first}

    lineups = {}
    for lineup in roster.lineups.values():
        units = tuple(partner.get(u, u) for u in lineup.units) if partner else lineup.units
        first = lineup.first_out.get(month)
        lineups[lineup.code] = _led_by((first,), units) if first else units
    housing = {unit: roster.units[other].station for unit, other in partner.items()}
    return Rotation(lineups, housing)


def rotation_at(roster: Roster, at: datetime) -> Rotation:
    """By the calendar and any override in force."""
    usual = rotation_in(roster, month_of(roster, at).month)
    lineups = dict(usual.lineups)
    for code, override in overrides_at(roster, at).items():
        lineups[code] = _led_by(override.units, lineups[code])
    return Rotation(lineups, usual.housing)


def overrides_at(roster: Roster, at: datetime) -> dict[str, LineupOverride]:
    """By lineup."""
    return {
        override.lineup: override
        for override in roster.overrides
        if override.starts <= at < override.ends and override.lineup in roster.lineups
    }


def changes(roster: Roster, before: Rotation, after: Rotation) -> list[tuple[str, str]]:
    """What a crew would notice, as sentences, each with the unit that it is about."""
    found = [
        (units[0], f"{units[0]} is first out in {roster.lineups[code].name or code}")
        for code, units in after.lineups.items()
        if len(units) > 1 and units[:1] != before.lineups[code][:1]
    ]
    for unit in {**before.housing, **after.housing}:
        if (house := after.house_of(roster, unit)) != before.house_of(roster, unit):
            found.append((unit, f"{unit} moves to {roster.stations[house].label}"))
    return found


def _led_by(leaders: tuple[str, ...], units: tuple[str, ...]) -> tuple[str, ...]:
    return (*(u for u in leaders if u in units), *(u for u in units if u not in leaders))
