"""Step 1 of the fill rule: one unit per place, as a bipartite matching with shared crews."""

from collections.abc import Mapping, Sequence, Set


def assign(
    candidates: Sequence[Sequence[str]],
    crew_of: Mapping[str, str],
    crews: Mapping[str, int],
    keep: Set[str] = frozenset(),
) -> list[str | None]:
    """Give each place one of its candidates, which are listed best first, or None.

    As many places as possible are filled, earlier ones first. Each then takes its best candidate
    that costs no other filled place its unit. At most `crews[group]` units go from each group in
    `crew_of`. As many as possible of the units in `keep` are used.
    """
    matching = _Matching(candidates, crew_of, crews)
    filled = [place for place in range(len(candidates)) if matching.augment(place)]
    if keep:
        kept = assign(
            [
                [u for u in options if u in keep] if place in filled else []
                for place, options in enumerate(candidates)
            ],
            crew_of,
            crews,
        )
        matching = _Matching(candidates, crew_of, crews)
        for place, unit in enumerate(kept):
            if unit is not None:
                matching.give(place, unit)
        for place in filled:
            if place not in matching.unit_of:
                matching.augment(place)
        for place, unit in matching.unit_of.items():
            if unit in keep:
                matching.options[place] = [unit]
    for place in filled:
        matching.settle(place)
    return [matching.unit_of.get(place) for place in range(len(candidates))]


class _Matching:
    def __init__(
        self,
        candidates: Sequence[Sequence[str]],
        crew_of: Mapping[str, str],
        crews: Mapping[str, int],
    ) -> None:
        self.options = list(candidates)
        self.crew_of, self.crews = crew_of, crews
        self.unit_of: dict[int, str] = {}
        self.place_of: dict[str, int] = {}

    def give(self, place: int, unit: str) -> None:
        self._take_back(place)
        self.unit_of[place] = unit
        self.place_of[unit] = place

    def _take_back(self, place: int) -> None:
        unit = self.unit_of.pop(place, None)
        if unit is not None and self.place_of[unit] == place:
            del self.place_of[unit]

    def augment(self, start: int) -> bool:
        """Fill an empty place by moving others along. Nothing changes if that can't be done."""
        # Breadth first. came_from[p] = (q, u): place q takes unit u once p has found another.
        came_from: dict[int, tuple[int, str] | None] = {start: None}
        queue = [start]
        for place in queue:
            for unit in self.options[place]:
                blockers = self._blockers(unit)
                if blockers is None:
                    step: tuple[int, str] | None = (place, unit)
                    while step is not None:
                        self.give(*step)
                        step = came_from[step[0]]
                    return True
                for blocker in blockers:
                    if blocker not in came_from:
                        came_from[blocker] = (place, unit)
                        queue.append(blocker)
        return False

    def _blockers(self, unit: str) -> list[int] | None:
        """The places, any one of which could free this unit by moving. None if it is free."""
        if unit in self.place_of:
            return [self.place_of[unit]]
        group = self.crew_of.get(unit)
        if group is None:
            return None
        using = [
            place for other, place in self.place_of.items() if self.crew_of.get(other) == group
        ]
        return using if len(using) >= self.crews[group] else None

    def settle(self, place: int) -> None:
        """Fix a filled place on its best candidate that leaves every other place filled."""
        for unit in self.options[place]:
            self.options[place] = [unit]
            current = self.unit_of[place]
            if unit == current:
                return
            self._take_back(place)
            if self.augment(place):
                return
            self.give(place, current)
