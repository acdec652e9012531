"""Lineups with their rotation, house swaps, overrides and reserve rules."""

from collections.abc import Iterable

from departments.access import Actor, Permission
from departments.journal import Topic, writing
from departments.problems import Problem, Refused
from stations import presenters
from stations.lookups import referred
from stations.models import (
    Apparatus,
    HouseSwap,
    Lineup,
    LineupOverride,
    LineupPlace,
    ReserveRule,
    Station,
)
from stations.services.saving import saving
from stations.specs import HouseSwapSpec, LineupOverrideSpec, LineupSpec, ReserveRuleSpec


def _units(codes: Iterable[str], field: str) -> list[Apparatus]:
    units = [referred(Apparatus, code, field) for code in codes]
    if len(set(units)) < len(units):
        raise Refused(Problem(field, "A unit is listed twice."))
    return units


def save_lineup(actor: Actor, spec: LineupSpec) -> Lineup:
    with saving(actor, Lineup, spec.code, presenters.lineup_spec) as lineup:
        units = _units(spec.units, "units")
        months = dict(
            zip(_units(spec.first_out, "first_out"), spec.first_out.values(), strict=True)
        )
        for unit in months.keys() - set(units):
            raise Refused(Problem("first_out", f"{unit} is not in this lineup."))
        lineup.name = spec.name
        lineup.station = referred(Station, spec.station, "station") if spec.station else None
        lineup.save()
        lineup.places.all().delete()
        LineupPlace.objects.bulk_create(
            LineupPlace(
                department=actor.department,
                lineup=lineup,
                apparatus=unit,
                position=position,
                first_out_months=sorted(months.get(unit, ())),
            )
            for position, unit in enumerate(units, 1)
        )
    return lineup


def save_house_swap(actor: Actor, spec: HouseSwapSpec) -> HouseSwap:
    with saving(actor, HouseSwap, spec.code, presenters.house_swap_spec) as swap:
        swap.first, swap.second = _units((spec.first, spec.second), "second")
        swap.name, swap.months = spec.name, sorted(set(spec.months))
        swap.save()
    return swap


def override_lineup(actor: Actor, spec: LineupOverrideSpec) -> LineupOverride:
    with writing(actor, Permission.EDIT_PLANS) as log:
        lineup = referred(Lineup, spec.lineup, "lineup")
        override = LineupOverride.objects.create(
            department=actor.department,
            lineup=lineup,
            units=[unit.code for unit in _units(spec.units, "units")],
            starts_at=spec.starts_at,
            ends_at=spec.ends_at,
            reason=spec.reason,
            set_by=actor.name,
        )
        log.record(
            Topic.ROSTER,
            "lineup.overridden",
            f"lineup/{lineup.code}",
            f"Overrode the order of {lineup}",
            after=spec,
            reason=spec.reason,
        )
    return override


def save_reserve_rule(actor: Actor, spec: ReserveRuleSpec) -> ReserveRule:
    with saving(actor, ReserveRule, spec.code, presenters.reserve_rule_spec) as rule:
        reserves = _units(spec.reserves, "reserves")
        for unit in reserves:
            if not unit.reserve:
                raise Refused(Problem("reserves", f"{unit} is not marked as a reserve."))
        rule.name, rule.reserves = spec.name, [unit.code for unit in reserves]
        rule.lineup = referred(Lineup, spec.lineup, "lineup") if spec.lineup else None
        rule.station = referred(Station, spec.station, "station") if spec.station else None
        rule.takes_vacant_place, rule.automatic = spec.takes_vacant_place, spec.automatic
        rule.save()
    return rule
