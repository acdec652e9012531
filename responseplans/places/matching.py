"""Finding typed text among the department's addresses. Where it could be two places, it is none."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from django.db.models import Q, QuerySet
from django_scopes import scope

from departments.models import Department
from departments.prepared import prepared
from departments.spelling import fold
from responseplans.models.places import Address
from responseplans.places.atlas import atlas_of
from responseplans.places.streets import Street, name_key, read_street
from responseplans.places.typed import Reading, Typed, number_key, readings, split_typed
from responseplans.resolver.ranking import miles_between

Kind = Address.Kind
MOST_ROWS = 200
MOST_TRAILING_WORDS = 5
SAME_PLACE_MILES = 0.25
_STRETCHES = (Kind.RANGE, Kind.ROAD, Kind.MILES)
_STATE_AND_POSTCODE = re.compile(r"(^| )([a-z]{2})?( ?[0-9]{5}( [0-9]{4})?)?( usa?)?$")


@dataclass(frozen=True)
class Option:
    """One place that the text could mean. Typing its `label` finds it alone."""

    label: str
    rows: tuple[Address, ...]
    """The entries that cover it, the most particular first."""


@dataclass(frozen=True)
class Match:
    options: tuple[Option, ...] = ()
    certain: bool = False
    """There is one option, and nothing typed speaks against it."""
    completed: bool = False
    """The option says more than was typed, such as the street's type or the premises' address."""
    by_name: bool = False


def match_address(department: Department, text: str) -> Match:
    typed = split_typed(text)
    if not typed.parts:
        return Match()
    doubtful = Match()
    with scope(department=department):
        for match in _attempts(department, typed):
            if match.certain:
                return match
            doubtful = doubtful if doubtful.options else match
            if len(match.options) > 1:
                break
    return doubtful


def _attempts(department: Department, typed: Typed) -> Iterator[Match]:
    line, rest = typed.parts[0], " ".join(typed.parts[1:])
    for reading in readings(line):
        yield _on_street(department, reading, rest, typed.remark)
    yield _by_name(department, typed)
    # With no comma before it, a town runs on from the street.
    parts = line.split()
    for cut in range(len(parts) - 1, max(1, len(parts) - MOST_TRAILING_WORDS - 1), -1):
        reading, tail = next(readings(" ".join(parts[:cut]))), " ".join([*parts[cut:], rest])
        match = _on_street(department, reading, tail, typed.remark)
        if match.options and not match.completed:
            town = name_key(match.options[0].rows[0].town)
            named = bool(town) and name_key(tail).startswith(town)
            yield replace(match, certain=match.certain and (named or tail.strip().isdigit()))


def _on_street(department: Department, reading: Reading, tail: str, remark: str) -> Match:
    street = read_street(reading.street)
    if not street.name:
        return Match()
    rows = _covering(reading, street)
    exact = [row for row in rows if _is_exact(row, reading, street)]
    if exact or not rows:
        return _narrow(_options(department, exact, reading), tail, remark)
    match = _narrow(_options(department, rows, reading), tail, remark)
    if not match.certain or reading.cross_street:
        return replace(match, completed=True)
    # "12 Main" is in doubt if there is both a Main Street and a Main Avenue, whichever has a 12.
    spellings = Address.objects.filter(street_key=street.name).values_list("street", flat=True)
    meant = {s for s in map(read_street, spellings.distinct()) if street.could_mean(s)}
    return replace(match, certain=len(meant) == 1, completed=True)


def _covering(reading: Reading, street: Street) -> list[Address]:
    """The entries that hold the place, on every street that the reading could mean."""
    if reading.cross_street:
        cross = read_street(reading.cross_street)
        both = (street.name, cross.name)
        crossings = Address.objects.filter(
            street_key__in=both, kind=Kind.INTERSECTION, cross_key__in=both
        )
        return [
            row
            for row in crossings[:MOST_ROWS]
            if any(street.could_mean(a) and cross.could_mean(b) for a, b in _corners(row))
        ]
    if reading.low is None:
        rows = list(Address.objects.filter(street_key=street.name, kind__in=_STRETCHES)[:MOST_ROWS])
    else:
        kinds = [Kind.ROAD, Kind.MILES] if reading.miles else [Kind.ROAD, Kind.RANGE, Kind.POINT]
        spanning = _spanning(street.name, reading.low, [kind.value for kind in kinds])
        rows = [row for row in spanning if _holds(row, reading)]
    return [row for row in rows if street.could_mean(read_street(row.street))]


@prepared
def _spanning(street_key: str, number: float, kinds: list[str]) -> QuerySet[Address]:
    within = Q(low__lte=number, high__gte=number) | Q(kind=Kind.ROAD)
    return Address.objects.filter(within, street_key=street_key, kind__in=kinds)


def _corners(row: Address) -> list[tuple[Street, Street]]:
    first, second = read_street(row.street), read_street(row.cross_street)
    return [(first, second), (second, first)]


def _holds(row: Address, reading: Reading) -> bool:
    if row.kind == Kind.POINT:
        # 12A is at 12, unless it has an entry of its own. 37-12 is not at 37.
        typed = number_key(reading.number)
        return number_key(row.number) in (typed, re.sub(r"([a-z]|1/2)$", "", typed))
    if reading.high is not None:
        return (row.low, row.high) == (reading.low, reading.high) or row.kind == Kind.ROAD
    odd = (reading.low or 0) % 2
    return reading.miles or row.side in ("both", "odd" if odd else "even")


def _is_exact(row: Address, reading: Reading, street: Street) -> bool:
    if reading.cross_street:
        return (street, read_street(reading.cross_street)) in _corners(row)
    return read_street(row.street) in (street, street._replace(bound=""))


def _rank(row: Address, reading: Reading) -> tuple[int, bool]:
    """The most particular kind of entry is the lowest."""
    if reading.low is None:
        rank = 0 if row.kind == Kind.ROAD and row.side == "both" else 1
    elif row.kind == Kind.POINT:
        rank = 0 if number_key(row.number) == number_key(reading.number) else 1
    elif row.kind == Kind.ROAD:
        rank = 5 if row.side == "both" else 4
    else:
        rank = 2 if row.low == row.high else 3
    return rank, not read_street(row.street).bound


def _options(department: Department, rows: Sequence[Address], reading: Reading) -> list[Option]:
    """One for each street and town, or several where their best entries disagree."""
    groups: dict[tuple[object, ...], list[Address]] = {}
    for row in sorted(rows, key=lambda row: (_rank(row, reading), row.low or 0, row.pk)):
        street = read_street(row.street)
        if street.bound == read_street(reading.street).bound:
            street = street._replace(bound="")
        key = (frozenset([street, read_street(row.cross_street)]), name_key(row.town))
        groups.setdefault(key, []).append(row)
    options = []
    for group in groups.values():
        placed = [row for row in group if row.zones or row.location] or group
        best = [row for row in placed if _rank(row, reading) == _rank(placed[0], reading)]
        if reading.low is None and not reading.cross_street:
            group = best
        others = [row for row in group if row not in best]
        sets = [best] if _meet_at(best, reading) else _agreeing(department, best)
        for agreed in sets:
            label = _label(agreed[0], reading)
            if len(sets) > 1 and (reading.low is not None or reading.cross_street):
                label += f" ({_remark(agreed[0])})"
            elif len(sets) > 1:
                label = str(agreed[0])
            ranked = sorted([*agreed, *others], key=lambda row: _rank(row, reading))
            options.append(Option(label, tuple(ranked)))
    return options


def _meet_at(rows: Sequence[Address], reading: Reading) -> bool:
    """A marker where two stretches meet is on a shared boundary, and so in the zones of both."""
    ends = {(row.low == reading.low, row.high == reading.low) for row in rows}
    return reading.miles and len(rows) == 2 and ends == {(True, False), (False, True)}


def _agreeing(department: Department, rows: Sequence[Address]) -> list[list[Address]]:
    if len(rows) == 1:
        return [list(rows)]
    atlas = atlas_of(department)
    sets: list[tuple[set[str], list[Address]]] = []
    for row in rows:
        here = row.location
        mapped = [zone.code for zone in atlas.at(here)] if here else []
        zones = {fold(code) for code in (*row.zones, *mapped)}
        for known, members in sets:
            there = members[0].location
            apart = here and there and miles_between(here, there) > SAME_PLACE_MILES
            if known == zones and not apart:
                members.append(row)
                break
        else:
            sets.append((zones, [row]))
    return [members for _, members in sets]


def _label(row: Address, reading: Reading) -> str:
    if reading.cross_street or (reading.high is not None and row.kind != Kind.ROAD):
        line = row.line
    elif reading.miles:
        line = f"{row.street} MM {reading.low:g}"
    else:
        line = f"{reading.number} {row.street}".strip()
    return f"{line}, {row.town}" if row.town else line


def _remark(row: Address) -> str:
    """What tells an entry from another for the same address."""
    here = row.location
    return " ".join([*row.zones, *([f"{here.lat:.5f} {here.lon:.5f}"] if here else [])])


def _narrow(options: Sequence[Option], tail: str, remark: str) -> Match:
    """Choose by the town and by the remark in brackets, if they were typed."""
    if remark:
        picked = [
            option
            for option in options
            if any(fold(remark) in (fold(_remark(row)), row.side) for row in option.rows)
        ]
        options = picked or options
    tail = name_key(tail)
    if _STATE_AND_POSTCODE.sub("", tail):
        towns = [name_key(option.rows[0].town) for option in options]
        named = max((t for t in towns if t and f"{tail} ".startswith(f"{t} ")), key=len, default="")
        in_town = [option for option, town in zip(options, towns, strict=True) if town == named]
        if not in_town:
            return Match(tuple(options))
        options = in_town
    return Match(tuple(options), len(options) == 1)


def _by_name(department: Department, typed: Typed) -> Match:
    whole = ", ".join(typed.parts)
    names = [", ".join(typed.parts[:count]) for count in range(1, min(len(typed.parts), 4) + 1)]
    keys = {name_key(name) for name in (*names, f"{whole} {typed.remark}")} - {""}
    rows = list(Address.objects.filter(name_key__in=keys)[:MOST_ROWS])
    said = name_key(whole)
    meant = [row for row in rows if name_key(str(row)) == said] or [
        row
        for row in rows
        if any(
            said == name_key(f"{row.name} {more}") or row.name_key.startswith(f"{said} ")
            for more in ("", row.line, row.town)
        )
    ]
    options = []
    for row in meant or rows:
        twins = sum(str(other) == str(row) for other in rows) > 1
        label = f"{row} ({_remark(row)})" if twins else str(row)
        options.append(Option(label, (row, *_around(department, row))))
    match = _narrow(options, "", typed.remark)
    return replace(match, certain=match.certain and bool(meant), completed=True, by_name=True)


def _around(department: Department, premises: Address) -> list[Address]:
    """The stretch of road that premises are on, whose zones they take if they have none."""
    if not premises.street:
        return []
    match = _on_street(department, next(readings(premises.line)), premises.town, "")
    rows = match.options[0].rows if match.certain else ()
    return [row for row in rows if row != premises and not row.name]
