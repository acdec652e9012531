"""A first station order, so that a new department's plans answer before it has zones."""

from responseplans.resolver import Schedule
from responseplans.resolver.language import Stop
from stations.fleet import Roster


def has_order(schedule: Schedule) -> bool:
    return bool(schedule.default_order) or any(zone.order for zone in schedule.zones)


def with_default_order(schedule: Schedule, roster: Roster) -> Schedule:
    """By distance where a call has a position, and otherwise in roster order."""
    if has_order(schedule) or not roster.stations:
        return schedule
    order = tuple(Stop(station=code) for code in roster.stations)
    return schedule.replace(default_order=order, default_by_distance=True)
