"""Who could fill an incident's shortfalls now. Worked out on reading, so an offer is never old."""

from dataclasses import replace

from departments.models import Department
from departments.problems import Refused
from incidents.asking import schedule_for
from incidents.models.calls import Incident
from incidents.worksheet import Vacancy
from responseplans.resolver import Call, Pick, Schedule
from responseplans.resolver.card import Card
from responseplans.resolver.core import rules_for
from responseplans.resolver.fill import Entry
from responseplans.resolver.language import Ask, Closest, Line, LineRef, Named
from responseplans.resolver.progress import Progress
from responseplans.resolver.situation import situate
from responseplans.standing import standing_facts
from stations.fleet import Fleet
from stations.live import live_fleet


def offers(department: Department, incident: Incident) -> dict[int, list[Pick]]:
    """By shortfall number. No unit is offered for two places on one incident."""
    if incident.closed_at or not incident.sheet.shortfalls:
        return {}
    try:
        card = _blank_card(department, incident)
    except Refused:
        # The roster has changed so much that the place can't be ranked. The incident still shows.
        return {}
    return {v.number: _fill(card, v, _line_of(card, v)) for v in incident.sheet.shortfalls}


def pick_for(department: Department, incident: Incident, vacancy: Vacancy, unit: str) -> Pick:
    """An available unit of command's own choice, with the mode and role of the vacant place."""
    card = _blank_card(department, incident)
    named = {"who": (Named(unit=unit),), "count": 1, "needs_crew": False}
    [pick] = _fill(card, vacancy, _line_of(card, vacancy).model_copy(update=named))
    return pick


def _blank_card(department: Department, incident: Incident) -> Card:
    schedule, fleet = schedule_for(department, incident), live_fleet(department)
    call = Call(
        call_type=incident.call_type,
        zones=tuple(incident.zones),
        location=incident.location,
        facts=incident.sheet.given_facts,
        standing=standing_facts(department, fleet.at),
    )
    chain = [schedule.call_type_by_code[code] for code in (incident.call_type, incident.plan)]
    progress = Progress(situate(schedule, fleet, call), fleet, frozenset())
    return Card(progress, rules_for(schedule, chain), explain=True)


def _fill(card: Card, vacancy: Vacancy, line: Line) -> list[Pick]:
    before = len(card.picks)
    card.add_level([Entry(vacancy.ref, line)], vacancy.alarm)
    picks = card.picks[before:]
    if vacancy.lost_unit:
        return [replace(pick, reason=f"Replaces {vacancy.lost_unit}") for pick in picks]
    return picks


def _line_of(card: Card, vacancy: Vacancy) -> Line:
    """The line that made the place. Whatever its condition says now, the place is still wanted."""
    line = _line_at(card.progress.situation.schedule, card.progress.fleet, vacancy.ref)
    return line.model_copy(
        update={
            "kind": "send",
            "when": None,
            "who": tuple(choice for choice in line.who if not isinstance(choice, Ask)),
            "count": vacancy.count,
            "stand_in": line.stand_in or vacancy.lost_unit is not None,
        }
    )


def _line_at(schedule: Schedule, fleet: Fleet, ref: LineRef) -> Line:
    if ref.owner == "plan":
        lines = schedule.call_type_by_code[ref.code].levels[ref.alarm - 1].lines
    elif ref.owner == "rule":
        lines = next(rule.lines for rule in schedule.rules if rule.code == ref.code)
    elif ref.owner == "package":
        lines = schedule.package_by_code[ref.code].lines
    elif ref.code in fleet.roster.units:
        return Line(who=(Named(unit=ref.code),))
    else:
        return Line(who=(Closest(type=ref.code),))
    return lines[ref.number - 1]
