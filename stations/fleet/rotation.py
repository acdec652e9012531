"""Who is first out, worked out from the calendar so that it never waits for a worker."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from stations.fleet.roster import Roster


@dataclass(frozen=True)
class Rotation:
    lineups: Mapping[str, tuple[str, ...]]
    housing: Mapping[str, str]
    """Only the units that are away from their usual house."""


def rotation_at(roster: Roster, at: datetime) -> Rotation:
    month = at.astimezone(roster.time_zone).month
    partner: dict[str, str] = {}
    for swap in roster.swaps:
        if month in swap.months:
            partner |= {swap.first: swap.second, swap.second: swap.first}

    lineups = {}
    for lineup in roster.lineups.values():
        units = tuple(partner.get(u, u) for u in lineup.units) if partner else lineup.units
        first = lineup.first_out.get(month)
        lineups[lineup.code] = _led_by((first,), units) if first else units
    for override in roster.overrides:
        if override.starts <= at < override.ends and override.lineup in lineups:
            lineups[override.lineup] = _led_by(override.units, lineups[override.lineup])

    housing = {unit: roster.units[other].station for unit, other in partner.items()}
    return Rotation(lineups, housing)


def _led_by(leaders: tuple[str, ...], units: tuple[str, ...]) -> tuple[str, ...]:
    return (*(u for u in leaders if u in units), *(u for u in units if u not in leaders))
