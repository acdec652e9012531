"""Move-up advice for the pages that poll for it."""

import time

from departments.cache import one_at_a_time
from departments.journal import Topic, current_stamps
from departments.models import Department
from incidents.coverage.advice import MoveUpAdvice, advise
from stations.live import live_fleet

STORM_UNITS = 60
STORM_SECONDS = 3

_kept: dict[int, tuple[list[str | None], float, MoveUpAdvice]] = {}
"""By department."""


def advice_to_show(department: Department) -> MoveUpAdvice:
    """Advice weighs the next alarm of every open call. In a storm that would crowd out dispatch,
    so the pages share an answer for a few seconds. Accepting it always works it out afresh.
    """
    if len(live_fleet(department).status.committed) <= STORM_UNITS:
        return advise(department)
    stamps = current_stamps(department)
    key = [stamps.get(topic) for topic in (Topic.FLEET, Topic.ROSTER, Topic.PLANS)]
    with one_at_a_time(advice_to_show, department.pk):
        entry = _kept.get(department.pk)
        if entry is None or entry[0] != key or entry[1] <= time.monotonic():
            advice = advise(department)
            entry = _kept[department.pk] = (key, time.monotonic() + STORM_SECONDS, advice)
    return entry[2]
