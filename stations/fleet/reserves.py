"""Which reserves are in service, given what is out of service."""

from dataclasses import dataclass, replace
from functools import cached_property

from stations.fleet.roster import ReserveRule, Roster
from stations.fleet.rotation import Rotation
from stations.fleet.status import FleetStatus, MoveUp


@dataclass(frozen=True)
class Reserves:
    active: tuple[MoveUp, ...] = ()
    waiting: tuple[MoveUp, ...] = ()
    """Due under a rule that waits for an officer."""
    uncovered: tuple[str, ...] = ()
    """Out of service under some rule, with no reserve left to take its place."""

    @cached_property
    def in_service(self) -> frozenset[str]:
        return frozenset(move.reserve for move in self.active)

    @cached_property
    def placed(self) -> frozenset[MoveUp]:
        return frozenset(move for move in self.active if move.replaces)


def settle_reserves(
    roster: Roster, rotation: Rotation, status: FleetStatus, *, approved: bool = False
) -> Reserves:
    """Apply the reserve rules. `approved` treats every rule as automatic."""
    if not status.out_of_service and not status.move_ups:
        return Reserves()
    return _Settlement(roster, rotation, status).settle(approved)


class _Settlement:
    def __init__(self, roster: Roster, rotation: Rotation, status: FleetStatus) -> None:
        self.roster, self.rotation, self.status = roster, rotation, status
        self.active: list[MoveUp] = []
        self.waiting: list[MoveUp] = []
        self.used: set[str] = set()
        self.covered: set[str] = set()

    def settle(self, approved: bool) -> Reserves:
        self._carry_over()
        rules = self.roster.reserve_rules.values()
        # A place that can be filled at once is not left waiting for an officer.
        for rule in sorted(rules, key=lambda rule: not (rule.automatic or approved)):
            for reserve in rule.reserves:
                if reserve in self.used or reserve in self.status.out_of_service:
                    continue
                if vacant := self._vacancies(rule, reserve):
                    into = self.active if rule.automatic or approved else self.waiting
                    self._add(into, self._move(rule, reserve, vacant[0]))
        uncovered = dict.fromkeys(
            unit for rule in rules for r in rule.reserves for unit in self._vacancies(rule, r)
        )
        return Reserves(tuple(self.active), tuple(self.waiting), tuple(uncovered))

    def _carry_over(self) -> None:
        """A reserve keeps its place, else takes another vacancy, else goes home when free."""
        displaced = []
        for move in self.status.move_ups:
            unit = self.roster.units.get(move.reserve)
            if unit is None or not unit.reserve or move.reserve in self.status.out_of_service:
                continue
            rule = self.roster.reserve_rules.get(move.rule)
            if rule is None:
                stays = move.replaces in self.status.out_of_service
            else:
                stays = move.replaces in self._vacancies(rule, move.reserve)
            if stays:
                self._add(self.active, move)
            else:
                displaced.append((move, rule))
        for move, rule in displaced:
            if rule and (vacant := self._vacancies(rule, move.reserve)):
                self._add(self.active, self._move(rule, move.reserve, vacant[0]))
            elif move.reserve in self.status.committed:
                self._add(self.active, replace(move, replaces=""))

    def _vacancies(self, rule: ReserveRule, reserve: str) -> list[str]:
        out = self.status.out_of_service
        if rule.lineup:
            lineup = self.rotation.lineups.get(rule.lineup, ())
            units = [code for code in lineup if code in out and not self.roster.units[code].reserve]
        else:
            types = set(self.roster.units[reserve].types)
            units = sorted(
                (
                    code
                    for code in out
                    if (unit := self.roster.units.get(code))
                    and not unit.reserve
                    and self._house(code) == rule.station
                    and types.intersection(unit.types)
                ),
                key=self.roster.rank.__getitem__,
            )
        return [unit for unit in units if unit not in self.covered]

    def _house(self, unit: str) -> str:
        return self.rotation.house_of(self.roster, unit)

    def _move(self, rule: ReserveRule, reserve: str, vacant: str) -> MoveUp:
        return MoveUp(reserve, vacant, self._house(vacant), rule.code)

    def _add(self, into: list[MoveUp], move: MoveUp) -> None:
        into.append(move)
        self.used.add(move.reserve)
        self.covered.add(move.replaces)
