"""What to offer for an address that is half typed, misspelt or not on file."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, takewhile

from django.db.models import F, Q, QuerySet
from django.db.models.functions import Abs
from django_scopes import scope
from rapidfuzz import fuzz, process

from departments.cache import cached_until
from departments.journal import Topic
from departments.models import Department
from responseplans.models.places import Address
from responseplans.places.matching import match_address
from responseplans.places.streets import name_key, read_street, words
from responseplans.places.typed import Reading, readings, split_typed

MOST_CHOICES = 8
MOST_STREETS = 4
LIKENESS = 70


class Names:
    """Keys, found by the start of any of their words or else by likeness."""

    def __init__(self, keys: Sequence[str]) -> None:
        self._keys = keys
        self._ends = sorted(
            (key.split(" ", skipped)[-1], key)
            for key in keys
            for skipped in range(key.count(" ") + 1)
        )

    def starting(self, start: str, limit: int) -> list[str]:
        first = bisect_left(self._ends, (start, ""))
        ahead = self._ends[first : first + limit * 5]
        found = dict.fromkeys(key for _, key in takewhile(lambda e: e[0].startswith(start), ahead))
        return sorted(found, key=lambda key: not key.startswith(start))[:limit] if start else []

    def like(self, text: str, limit: int, cutoff: int = LIKENESS) -> list[str]:
        ranked = process.extract(
            text, self._keys, scorer=fuzz.ratio, limit=limit, score_cutoff=cutoff
        )
        return [match[0] for match in ranked]


def _names(column: str) -> Names:
    keys = Address.objects.filter(**{f"{column}__gt": ""}).values_list(column, flat=True)
    return Names(list(keys.distinct()))


@cached_until(Topic.PLACES)
def _street_names(department: Department) -> Names:
    return _names("street_key")


@cached_until(Topic.PLACES)
def _premises_names(department: Department) -> Names:
    return _names("name_key")


def suggest(department: Department, text: str, cutoff: int = LIKENESS) -> list[str]:
    """Each suggestion, typed as it is, finds its place. A lower `cutoff` offers remoter ones."""
    with scope(department=department):
        return list(islice(_unique(_candidates(department, text, cutoff)), MOST_CHOICES))


def _unique(labels: Iterator[str]) -> Iterator[str]:
    seen = set()
    for label in labels:
        if label not in seen:
            seen.add(label)
            yield label


def _candidates(department: Department, text: str, cutoff: int) -> Iterator[str]:
    parts = split_typed(text).parts
    if not parts:
        return
    match = match_address(department, text)
    yield from (option.label for option in match.options)
    if len(match.options) > 1 or (match.certain and not match.completed):
        return
    reading = next(readings(parts[0].rstrip("&/@ ")))
    streets, premises = _street_names(department), _premises_names(department)
    typed, name = [reading.street, reading.cross_street], name_key(parts[0])
    starts = [start for street in typed for start in _starts(street)]
    keys = [key for start in starts for key in streets.starting(start, MOST_STREETS)]
    named = premises.starting(name, MOST_STREETS)
    if not (keys or named):
        keys = [key for start in starts for key in streets.like(start, MOST_STREETS, cutoff)]
        named = premises.like(name, MOST_STREETS)
    keys = list(dict.fromkeys(keys))[:MOST_STREETS]
    covering = [label for key in keys for label in _covering(department, key, reading)]
    yield from covering
    yield from _labels(department, Address.objects.filter(name_key__in=named)[:MOST_STREETS])
    if not covering:
        for key in keys:
            share = max(2, MOST_CHOICES // len(keys))
            yield from _labels(department, _nearby(key, reading)[:share])


def _labels(department: Department, rows: Iterable[Address]) -> Iterator[str]:
    """An entry's own label, unless another entry answers to it too."""
    for row in rows:
        match = match_address(department, str(row))
        yield from [str(row)] if match.certain else (option.label for option in match.options)


def _starts(street: str) -> list[str]:
    """The last word may be unfinished: the "S" of "Main S" is more likely Street than South."""
    parts = words(street)
    spellings = [read_street(street).name, " ".join(parts), read_street(" ".join(parts[:-1])).name]
    return list(dict.fromkeys(filter(None, spellings)))


def _covering(department: Department, key: str, reading: Reading) -> Iterator[str]:
    """The typed number or mile on the streets of this name, wherever it is on file."""
    if reading.low is None:
        return
    holds = Q(low__lte=reading.low, high__gte=reading.low) | Q(kind=Address.Kind.ROAD)
    spellings = Address.objects.filter(holds, street_key=key).values_list("street", flat=True)
    for street in sorted(spellings.distinct()[:MOST_STREETS]):
        line = f"{street} MM {reading.low:g}" if reading.miles else f"{reading.number} {street}"
        yield from (option.label for option in match_address(department, line).options)


def _nearby(key: str, reading: Reading) -> QuerySet[Address]:
    rows = Address.objects.filter(street_key=key)
    if reading.low is None:
        return rows.order_by("kind" if reading.cross_street else "-kind", "low", "pk")
    return rows.order_by(Abs(F("low") - reading.low).asc(nulls_last=True), "pk")


def search_addresses(text: str) -> QuerySet[Address]:
    """For the list of addresses: every word must be in the entry, however a street is spelled."""
    rows = Address.objects.all()
    if not text.strip():
        return rows
    anywhere = Q()
    for word in text.split()[:8]:
        fields = ("street", "cross_street", "name", "town", "notes", "number", "zones")
        anywhere &= Q(*((f"{name}__icontains", word) for name in fields), _connector=Q.OR)
    reading = next(readings(" ".join(text.split())))
    key = read_street(reading.street).name
    on_street = Q(street_key=key) | Q(cross_key=key)
    if reading.low is not None:
        on_street &= Q(low__lte=reading.low, high__gte=reading.low) | Q(kind=Address.Kind.ROAD)
    return rows.filter(anywhere | on_street if key else anywhere)
