"""Whether some state of the fleet would make a condition hold."""

from collections.abc import Hashable, Mapping
from itertools import product

from responseplans.resolver.language import (
    Condition,
    LineGot,
    PositionTest,
    UnitTest,
    leaves,
)
from responseplans.resolver.progress import Progress
from responseplans.resolver.situation import Situation
from stations.fleet import Fleet

MOST_SUBJECTS = 5
_STATES = ("staffed", "available", "out_of_service", "on_call", "neither")
_OUTCOMES = ("got", "neither")
FleetTest = UnitTest | PositionTest | LineGot


def _subject(test: FleetTest) -> Hashable:
    if isinstance(test, UnitTest):
        return test.unit
    if isinstance(test, PositionTest):
        # Counted among available units or by floor position, which are different units.
        return test.lineup, test.position, test.status in ("available", "staffed")
    return test


class _Supposing(Progress):
    states: Mapping[Hashable, str]

    def holds(self, condition: Condition | None) -> bool:
        if not isinstance(condition, FleetTest):
            return super().holds(condition)
        state = self.states[_subject(condition)]
        if isinstance(condition, LineGot):
            return state == "got"
        return state == condition.status or (state, condition.status) == ("staffed", "available")


def asks_about_fleet(condition: Condition | None) -> bool:
    return any(isinstance(test, FleetTest) for test in leaves(condition))


def could_hold(situation: Situation, fleet: Fleet, *conditions: Condition | None) -> bool:
    """True also when there are too many units to try, as "never" must be certain."""
    subjects = {
        _subject(test): _OUTCOMES if isinstance(test, LineGot) else _STATES
        for condition in conditions
        for test in leaves(condition)
        if isinstance(test, FleetTest)
    }
    if len(subjects) > MOST_SUBJECTS:
        return True
    supposing = _Supposing(situation, fleet)
    for states in product(*subjects.values()):
        supposing.states = dict(zip(subjects, states, strict=True))
        if all(map(supposing.holds, conditions)):
            return True
    return False
