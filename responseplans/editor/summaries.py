"""The details of each part of a schedule, in words."""

from collections.abc import Iterable, Iterator

from responseplans.parts import Part, ScheduleSettings
from responseplans.resolver.language import CallType, Fact, StandingRule, Stop, Zone
from responseplans.resolver.wording import Words, capitalized, fact_value, listed, ordinal, spoken

Summary = list[tuple[str, str]]


def summary(part: Part | ScheduleSettings, words: Words) -> Summary:
    """Labels and their texts, leaving out what isn't set."""
    details: Iterable[tuple[str, str]] = ()
    match part:
        case CallType():
            details = _call_type(part, words)
        case StandingRule():
            details = [("Rule", words.rule(part)), ("SOG section", part.section)]
        case Zone():
            details = _zone(part, words)
        case Fact():
            details = _fact(part)
        case ScheduleSettings():
            details = _settings(part)
    return [(label, text) for label, text in details if text]


def _call_type(call_type: CallType, words: Words) -> Iterator[tuple[str, str]]:
    yield "Other names", ", ".join(call_type.aliases)
    yield "Priority codes", ", ".join(call_type.priority_codes)
    yield "Turnout goal", capitalized(call_type.category)
    for treat in call_type.treat_as:
        yield "Treated as", words.call_type(treat.call_type) + words.when(treat.when)
    for start in call_type.start_at:
        yield "Starts at", f"The {ordinal(start.alarm)} alarm{words.when(start.when)}"
    if call_type.sends_what_is_asked:
        yield "Sends", "Only what the caller asks for"
    needs = (f"{count} {spoken(code)}" for code, count in call_type.minimum.items())
    yield "Minimum on scene", listed(needs, "and")


def _order(stops: Iterable[Stop]) -> str:
    return ", ".join(
        stop.station + ("" if stop.minutes is None else f" ({stop.minutes:g} min)")
        for stop in stops
    )


def _zone(zone: Zone, words: Words) -> Iterator[tuple[str, str]]:
    yield "Station order", _order(zone.order) or "None: it only adds facts and rules"
    for code, value in zone.facts.items():
        yield words.schedule.fact_by_code[code].label, capitalized(fact_value(value))
    if zone.agency:
        yield "Ground of", words.roster.agencies.get(zone.agency) or zone.agency


def _fact(fact: Fact) -> Iterator[tuple[str, str]]:
    answer = {"yes_no": "Yes or no", "number": "A number", "choice": listed(fact.choices)}
    lowest = "" if fact.minimum is None else f", at least {fact.minimum:g}"
    highest = "" if fact.maximum is None else f", at most {fact.maximum:g}"
    yield "Answer", answer[fact.kind] + lowest + highest
    yield "When nobody says", "" if fact.usual is None else capitalized(fact_value(fact.usual))
    if fact.standing:
        yield "Comes from", "A standing condition, posted for the whole department"
    if fact.priority_part:
        yield "Comes from", f"The {fact.priority_part} of a priority code"
    yield "Reads as", " / ".join(filter(None, (fact.yes_words, fact.no_words)))


def _settings(settings: ScheduleSettings) -> Iterator[tuple[str, str]]:
    yield "With lights and siren", settings.mode_words.emergency
    yield "Without them", settings.mode_words.routine
    yield "A full crew", str(settings.full_crew)
    yield "Tactical channels", ", ".join(settings.channels) or "None"
    yield "Default station order", _order(settings.default_order) or "None"
    if settings.default_by_distance:
        yield "A point in no zone", "Goes by distance"
