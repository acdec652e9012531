from collections.abc import Callable, Sequence
from typing import Any

from departments.access import Actor
from departments.models import Department
from departments.problems import Problem, Refused
from departments.spelling import fold
from departments.values import Value
from stations import models, presenters, specs
from stations.services import lineups, overrides, roster


class RosterSection(Value):
    agencies: tuple[specs.AgencySpec, ...] = ()
    stations: tuple[specs.StationSpec, ...] = ()
    shared_crews: tuple[specs.SharedCrewSpec, ...] = ()
    apparatus: tuple[specs.ApparatusSpec, ...] = ()
    lineups: tuple[specs.LineupSpec, ...] = ()
    house_swaps: tuple[specs.HouseSwapSpec, ...] = ()
    overrides: tuple[specs.LineupOverrideSpec, ...] = ()
    reserve_rules: tuple[specs.ReserveRuleSpec, ...] = ()


def load(actor: Actor, section: RosterSection) -> None:
    savers: dict[str, Callable[[Actor, Any], object]] = {
        "agencies": roster.save_agency,
        "stations": roster.save_station,
        "shared_crews": roster.save_shared_crew,
        "apparatus": roster.save_apparatus,
        "lineups": lineups.save_lineup,
        "house_swaps": lineups.save_house_swap,
        "overrides": overrides.restore_override,
        "reserve_rules": lineups.save_reserve_rule,
    }
    for name, save in savers.items():
        seen: set[str] = set()
        entries: Sequence[Value] = getattr(section, name)
        for index, spec in enumerate(entries):
            at = f"roster.{name}.{index}"
            code = getattr(spec, "code", at)
            if fold(code) in seen:
                raise Refused(Problem(f"{at}.code", f"'{code}' is listed twice."))
            seen.add(fold(code))
            try:
                save(actor, spec)
            except Refused as refusal:
                raise refusal.within(at) from None


def export(department: Department) -> RosterSection:
    apparatus = models.Apparatus.objects.select_related("station", "agency", "shared_crew")
    lineup_rows = models.Lineup.objects.select_related("station")
    return RosterSection(
        agencies=tuple(map(presenters.agency_spec, models.Agency.objects.all())),
        stations=tuple(map(presenters.station_spec, models.Station.objects.select_related())),
        shared_crews=tuple(map(presenters.shared_crew_spec, models.SharedCrew.objects.all())),
        apparatus=tuple(map(presenters.apparatus_spec, apparatus)),
        lineups=tuple(
            map(presenters.lineup_spec, lineup_rows.prefetch_related("places__apparatus"))
        ),
        house_swaps=tuple(
            map(presenters.house_swap_spec, models.HouseSwap.objects.select_related())
        ),
        overrides=tuple(
            map(presenters.override_spec, models.LineupOverride.objects.select_related("lineup"))
        ),
        reserve_rules=tuple(
            map(
                presenters.reserve_rule_spec,
                models.ReserveRule.objects.select_related("lineup", "station"),
            )
        ),
    )
