"""How long each unit stays busy on a replayed call."""

from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import median
from typing import NamedTuple

from incidents.history.responses import PastCall
from responseplans.resolver import Pick
from stations.fleet import Roster

LONGEST = 7 * 24 * 3600
"""A clear time later than this is a slip of the keyboard."""


class Stint(NamedTuple):
    unit: str
    unit_type: str
    starts: float
    ends: float


class Stints:
    """The units that a call really had, and from them the times of those that a replay sends."""

    def __init__(self, call: PastCall, roster: Roster, estimate: float) -> None:
        self.starts = call[0].log.at.timestamp()
        logged = [r.log.cleared if 0 <= (r.log.cleared or 0) <= LONGEST else None for r in call]
        known = [seconds for seconds in logged if seconds is not None]
        self.estimated = not known
        self.usual = median(known) if known else estimate
        self.real: list[Stint] = []
        for response, seconds in zip(call, logged, strict=True):
            unit, starts = roster.units.get(response.unit), response.log.at.timestamp()
            kind = response.unit_type
            if unit and kind not in unit.types:
                kind = unit.types[0]
            ends = starts + (self.usual if seconds is None else seconds)
            self.real.append(Stint(response.unit, kind, starts, ends))

    def under(self, picks: Sequence[Pick], planned: Sequence[Pick]) -> Iterator[Stint]:
        """The stints of these picks, where the current plans pick `planned`.

        A pick takes its own time if it really went, or else that of a unit of its type which did.
        Units that really went beyond what either plan sends were special calls, and still go.
        """
        spare = list(self.real)
        strangers = []
        for pick in picks:
            if own := next((stint for stint in spare if stint.unit == pick.unit), None):
                spare.remove(own)
                yield Stint(pick.unit, pick.type, self.starts, own.ends)
            else:
                strangers.append(pick)
        for pick in strangers:
            if other := next((stint for stint in spare if stint.unit_type == pick.type), None):
                spare.remove(other)
            ends = other.ends if other else self.starts + self.usual
            yield Stint(pick.unit, pick.type, self.starts, ends)
        if not spare:
            return
        dropped = Counter(pick.type for pick in planned)
        dropped.subtract(pick.type for pick in picks)
        for stint in spare:
            dropped[stint.unit_type] -= 1
            if dropped[stint.unit_type] < 0:
                yield stint
