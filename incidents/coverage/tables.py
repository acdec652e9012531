"""Minimum cover and its advice as rows for a spreadsheet."""

from collections.abc import Iterator, Sequence

from django.http import HttpResponse

from departments.models import Department
from departments.spreadsheets import csv_response
from incidents.coverage.advice import advise, cover_now, rule_name
from responseplans.services.minimum_cover import cover_rules
from stations.live import live_fleet


def _rows(department: Department) -> Iterator[Sequence[object]]:
    fleet, advice = live_fleet(department), advise(department)
    gaps = {gap.rule: gap for gap in advice.gaps}
    yield "Rule", "Stations", "Type", "Minimum", "Available", "Advised moves", "After them", "Ask"
    for rule in cover_rules(department):
        gap, now = gaps.get(rule.code), cover_now(fleet, rule)
        moves = (
            f"{move.unit} from {move.from_station} to {move.station}"
            for move in advice.moves
            if move.station in rule.stations
        )
        yield (
            *(rule_name(fleet.roster, rule), ", ".join(rule.stations), rule.unit_type or "any"),
            *(rule.minimum, now, "; ".join(moves)),
            *((gap.available_after, ", ".join(gap.ask)) if gap else ("", "")),
        )


def cover_csv(department: Department) -> HttpResponse:
    return csv_response(f"{department.slug}-minimum-cover.csv", _rows(department))
