"""Reading a response's wall-clock times across a daylight-saving change. Pure."""

from collections.abc import Sequence
from datetime import UTC, datetime
from itertools import pairwise, product
from zoneinfo import ZoneInfo

BACKWARDS = 100
"""How much less likely a second of going back in time is than a second of going on."""


def instants(times: Sequence[datetime | None], zone: ZoneInfo) -> list[datetime | None]:
    """Times in the order that they should have happened, as UTC.

    A time in the repeated or the skipped hour has two readings. Those are taken that keep the
    response in order and shortest, so 01:59 to 01:01 is two minutes on the night clocks go back.
    """
    known = [time for time in times if time is not None]
    readings = [_readings(time, zone) for time in known]
    if all(len(options) == 1 for options in readings):
        chosen = iter([options[0] for options in readings])
    else:
        chosen = iter(min(product(*readings), key=_unlikeliness))
    return [None if time is None else next(chosen) for time in times]


def _readings(time: datetime, zone: ZoneInfo) -> tuple[datetime, ...]:
    if time.tzinfo:
        return (time.astimezone(UTC),)
    first, second = time.replace(tzinfo=zone), time.replace(tzinfo=zone, fold=1)
    if first.utcoffset() == second.utcoffset():
        return (first.astimezone(UTC),)
    return first.astimezone(UTC), second.astimezone(UTC)


def _unlikeliness(times: Sequence[datetime]) -> float:
    steps = ((later - earlier).total_seconds() for earlier, later in pairwise(times))
    return sum(step if step >= 0 else -step * BACKWARDS for step in steps)
