"""Move-up advice for the pages that poll for it."""

import time

from departments.cache import one_at_a_time, version_of
from departments.journal import Topic
from departments.models import Department
from incidents.coverage.advice import MoveUpAdvice, advise
from stations.live import live_fleet

STORM_UNITS = 60
STORM_SECONDS = 3
LONGEST_SECONDS = 15
REST = 30
"""Between those bounds, advice is kept this many times as long as it took."""

_kept: dict[int, tuple[object, float, MoveUpAdvice]] = {}
"""By department."""


def advice_to_show(department: Department) -> MoveUpAdvice:
    """Advice weighs the next alarm of every open call. In a storm that would crowd out dispatch,
    so the pages share an answer for a few seconds. Accepting it always works it out afresh.
    """
    if len(live_fleet(department).status.committed) <= STORM_UNITS:
        return advise(department)
    key = version_of(department, Topic.FLEET, Topic.ROSTER, Topic.PLANS)
    with one_at_a_time(advice_to_show, department.pk):
        entry = _kept.get(department.pk)
        if entry is None or entry[0] != key or entry[1] <= time.monotonic():
            started, advice = time.monotonic(), advise(department)
            now = time.monotonic()
            life = max(STORM_SECONDS, min(LONGEST_SECONDS, (now - started) * REST))
            entry = _kept[department.pk] = (key, now + life, advice)
    return entry[2]
