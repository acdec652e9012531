"""A change of call type, facts or place. Only the balance of the new plan is sent."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from departments.access import Actor, Permission
from departments.journal import Log, Topic, writing
from departments.models import Department
from incidents.asking import ask, call_of, schedule_for, with_card
from incidents.models.calls import Assignment, Incident
from incidents.open_calls import find_open_incident
from incidents.services.command import raise_alarm, set_mode
from incidents.services.sending import describe, send_card, state_of
from incidents.specs import CallUpdate
from responseplans.calls import CallBody
from responseplans.places.locate import locate
from responseplans.recommending import Answer
from responseplans.resolver import Recommendation, Schedule

T = TypeVar("T")


def update_call(actor: Actor, incident_id: int, update: CallUpdate) -> Incident:
    with writing(actor, Permission.RUN_CALLS) as log:
        incident = find_open_incident(incident_id)
        apply_update(log, incident, update)
    return incident


def apply_update(log: Log, incident: Incident, update: CallUpdate) -> None:
    """On a closed incident this changes the record and sends nobody."""
    department, before = log.actor.department, state_of(incident)
    old = _plan(department, incident, call_of(incident), incident.alarm)
    call = _updated_call(department, incident, update)
    if call.call_type == incident.call_type:
        new = _plan(department, incident, call, incident.alarm)
    else:
        new = ask(department, incident, call.model_copy(update={"alarm": update.alarm or 1}))
    describe(incident, new)
    if update.details is not None:
        incident.details = update.details

    if (after := state_of(incident)) != before:
        headline = f"{incident} updated: {_news(incident, new.schedule, old, before)}"
        action, reason = "incident.updated", update.reason
        if incident.closed_at:
            incident.save()
            log.record(Topic.CALLS, action, incident.subject, headline, before=before, after=after)
        else:
            balance = _balance(incident, old, new)
            _refit(log, incident, old.card, new.card)
            send_card(log, incident, balance, action, headline, reason=reason, before=before)
    if update.alarm and update.alarm > incident.alarm and not incident.closed_at:
        raise_alarm(log, incident, update.alarm, update.reason)


def _plan(department: Department, incident: Incident, call: CallBody, alarm: int) -> Answer:
    """Up to `alarm`, or as far as the plan goes: new facts can lead to a shorter plan."""
    first = ask(department, incident, call)
    alarm = min(alarm, len(first.card.alarm_names))
    if alarm <= first.card.alarm:
        return first
    return ask(department, incident, call.model_copy(update={"alarm": alarm}))


def _updated_call(department: Department, incident: Incident, update: CallUpdate) -> CallBody:
    place: dict[str, object] = {}
    if update.zones or update.location or update.address is not None:
        address = incident.address if update.address is None else update.address
        point = update.location or (incident.location if address == incident.address else None)
        schedule = schedule_for(department, incident)
        found = locate(department, schedule, update.zones or (), point, address)
        zones = found.zones or tuple(incident.zones)
        place = {"zones": zones, "location": found.location, "address": found.address}
    # Read on its own first, so that a new priority code's facts override those of the old one.
    call_type = update.call_type or incident.call_type
    read = ask(
        department, incident, call_of(incident, call_type=call_type, facts=update.facts, **place)
    )
    names = read.schedule.fact_names
    facts = {names.require(name, "facts"): value for name, value in read.call.facts.items()}
    facts = incident.sheet.given_facts | facts
    return call_of(incident, call_type=read.card.call_type, facts=facts, **place)


def _news(incident: Incident, schedule: Schedule, old: Answer, before: dict[str, object]) -> str:
    after, news = state_of(incident), []
    if after["call_type"] != before["call_type"]:
        news.append(f"now {incident.call_name}")
    for code, value in incident.sheet.given_facts.items():
        if old.call.facts.get(code) != value:
            news.append(f"{schedule.fact_by_code[code].label}: {fact_in_words(value)}")
    if any(after[key] != before[key] for key in ("zones", "address", "latitude", "longitude")):
        news.append(f"now at {incident.place or 'another point'}")
    if after["details"] != before["details"]:
        news.append(incident.details.rstrip(".") or "details removed")
    return "; ".join(news) or incident.alarm_name


def _demands(card: Recommendation) -> tuple[object, ...]:
    return (
        {pick.unit for pick in card.units},
        [(request.agency, request.need) for request in card.requests],
        [(short.need, short.count) for short in card.shortfalls],
        [cover.station for cover in card.cover],
        {pick.ref for pick in (*card.units, *card.kept)},
    )


def _balance(incident: Incident, old: Answer, new: Answer) -> Answer:
    """Take the old plan's words off the worksheet, and give what the new plan still lacks."""
    sheet, card = incident.sheet, new.card
    sheet.notes = [text for text in sheet.notes if text not in old.notes]
    sheet.notify = [text for text in sheet.notify if text not in old.card.notify]
    sheet.warnings, sheet.readings, sheet.on_request = [], [], []
    sheet.officer_decides = False
    covered = [move.station for move in sheet.cover]
    covered += [item.covers for item in sheet.checklist if item.covers]
    not_covered = tuple(f"Station {station} is not covered" for station in covered)
    new = with_card(new, warnings=(w for w in card.warnings if not w.startswith(not_covered)))
    if _demands(old.card) == _demands(card):
        # The plan asks for nothing new, so a unit that command let go is not called back.
        return with_card(new, units=(), requests=(), shortfalls=(), cover=())
    sheet.shortfalls = [vacancy for vacancy in sheet.shortfalls if vacancy.alarm == 0]
    asked = [(item.agency, item.need) for item in sheet.checklist if not item.covers]
    return with_card(
        new,
        requests=_beyond(card.requests, asked, lambda request: (request.agency, request.need)),
        cover=_beyond(card.cover, covered, lambda cover: cover.station),
    )


def _beyond(wanted: Iterable[T], had: Iterable[Hashable], key: Callable[[T], Hashable]) -> list[T]:
    left, more = Counter(had), []
    for item in wanted:
        left[key(item)] -= 1
        if left[key(item)] < 0:
            more.append(item)
    return more


def _refit(log: Log, incident: Incident, old: Recommendation, new: Recommendation) -> None:
    """Units already sent take their places in the new plan, and its mode if they are on the way."""
    working, was = {a.unit: a for a in incident.working}, {pick.unit: pick for pick in old.kept}
    by_mode: dict[str, list[Assignment]] = {}
    for pick in new.kept:
        assignment, earlier = working[pick.unit], was.get(pick.unit)
        if earlier is None or earlier.ref != pick.ref:
            assignment.role, assignment.note = pick.role, pick.note
            assignment.line, assignment.ref = pick.line or "", list(pick.ref)
            assignment.alarm, assignment.wait_minutes = pick.alarm, pick.wait_minutes
            assignment.crew_min, assignment.crew_max = pick.crew_min, pick.crew_max
            assignment.save()
        if not assignment.has_arrived and (earlier is None or earlier.mode != pick.mode):
            by_mode.setdefault(pick.mode, []).append(assignment)
    for mode, assignments in by_mode.items():
        set_mode(log, incident, assignments, mode, "The plan for the call as it now stands")


def fact_in_words(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:g}" if isinstance(value, float) else str(value)
