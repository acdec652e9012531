"""Responses as numpy columns, so that a county's are summed up in moments. Pure."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from datetime import date
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from incidents.history.naming import Naming
from incidents.history.responses import LONGEST_CALL, Logged, Response

Numbers = NDArray[Any]

NO_DISPATCH_TIME, NO_RESPONDING_TIME, NO_ON_SCENE_TIME, NEGATIVE = -1, -2, -3, -4
LEFT_OUT = {
    NO_DISPATCH_TIME: "no_dispatch_time",
    NO_RESPONDING_TIME: "no_responding_time",
    NO_ON_SCENE_TIME: "no_on_scene_time",
    NEGATIVE: "negative",
}
"""What stands in a column of seconds where there are none."""


class Words(dict[str, int]):
    """Numbers each text as it is first met, and the blank 0."""

    def __init__(self) -> None:
        super().__init__({"": 0})
        self.texts = [""]

    def __missing__(self, text: str) -> int:
        self.texts.append(text)
        number = self[text] = len(self.texts) - 1
        return number

    def tally(self, column: Numbers) -> dict[str, int]:
        """How often each text occurs, in the order of their first rows."""
        return {self.texts[column[row]]: count for row, count in distinct(column)}


@dataclass(frozen=True)
class Columns:
    """An entry in each for every response. Texts are numbers from `Words`."""

    at: Numbers
    cleared: Numbers
    """These two are seconds since the epoch, or NaN if not known."""
    day: Numbers
    """The date's ordinal, on the department's clock."""
    month: Numbers
    hour: Numbers
    turnout: Numbers
    travel: Numbers
    medical: Numbers
    incident: Numbers
    call_key: Numbers
    """A hash of the incident and the call number."""
    call: Numbers
    """The call number, only on a row that has a recommended unit."""
    recommended: Numbers
    unit: Numbers
    unit_type: Numbers
    station: Numbers
    zone: Numbers
    call_type: Numbers
    aid: Numbers
    neighbour: Numbers

    def __len__(self) -> int:
        return len(self.at)

    def only(self, rows: Numbers) -> "Columns":
        return Columns(*(getattr(self, field.name)[rows] for field in fields(self)))

    def by_day(self) -> Iterator[tuple[date, "Columns"]]:
        order = self.day.argsort(kind="stable")
        days, firsts = np.unique(self.day[order], return_index=True)
        for day, rows in zip(days.tolist(), np.split(order, firsts[1:]), strict=False):
            yield date.fromordinal(day), self.only(rows)

    @classmethod
    def joined(cls, parts: Sequence["Columns"]) -> "Columns":
        return cls(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(cls)))


_TYPES = {
    **dict.fromkeys(("at", "cleared", "turnout", "travel"), "float64"),
    **dict.fromkeys(("incident", "call_key"), "int64"),
    **{"month": "int8", "hour": "int8", "medical": "bool"},
}
_ROW = np.dtype([(field.name, _TYPES.get(field.name, "int32")) for field in fields(Columns)])


def columns_of(responses: Iterable[Response], naming: Naming, words: Words) -> Columns:
    time_zone, planned = naming.roster.time_zone, naming.schedule.call_type_by_code

    def row(response: Response) -> tuple[object, ...]:
        log, unit, unit_type, station, zone, call_type, medical, aid, neighbour = response[:9]
        at, local, recommended = log.at.timestamp(), log.at.astimezone(time_zone), log.recommended
        return (
            at,
            np.nan if log.cleared is None else at + log.cleared,
            local.toordinal(),
            local.month,
            local.hour,
            _turnout(log),
            _travel(log),
            medical,
            response.incident,
            hash((response.incident, log.call)),
            words[log.call] if recommended else 0,
            words[naming.unit(recommended)] if recommended else 0,
            words[unit],
            words[unit_type],
            words[station],
            words[zone],
            # How to spell a type that has no plan is left to each report: see `spelled_alike`.
            words[call_type if call_type in planned else log.call_type],
            words[aid],
            words[neighbour],
        )

    table = np.fromiter(map(row, responses), _ROW)
    return Columns(*(table[field.name] for field in fields(Columns)))


def _turnout(log: Logged) -> float:
    if not log.dispatch_logged:
        return NO_DISPATCH_TIME
    if log.responding is None:
        return NO_RESPONDING_TIME
    return log.responding if log.responding >= 0 else NEGATIVE


def _travel(log: Logged) -> float:
    if log.on_scene is None:
        return NO_ON_SCENE_TIME
    if log.responding is None:
        return NO_RESPONDING_TIME
    seconds = round(log.on_scene - log.responding, 3)
    return seconds if seconds >= 0 else NEGATIVE


def spelled_alike(column: Numbers, words: Words) -> Numbers:
    """Texts that differ only in letter case all take the first one's spelling."""
    first: dict[str, int] = {}
    spelling = np.zeros(column.max(initial=0) + 1, np.int32)
    for text in words.tally(column):
        spelling[words[text]] = first.setdefault(text.casefold(), words[text])
    return spelling[column]


def distinct(*columns: Numbers) -> Iterator[tuple[int, int]]:
    """The first row of each combination of these small numbers, and how many rows have it."""
    key = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        key = key * (int(column.max(initial=0)) + 1) + column
    _, firsts, counts = np.unique(key, return_index=True, return_counts=True)
    order = firsts.argsort()
    return zip(firsts[order].tolist(), counts[order].tolist(), strict=True)


class Calls(NamedTuple):
    """Responses call by call, as `calls_of` groups and orders them."""

    rows: Columns
    firsts: Numbers
    """The row at which each call begins."""

    def each(self, combine: np.ufunc, column: Numbers) -> Numbers:
        """One value for each call, from a value for each response."""
        return combine.reduceat(column, self.firsts)


def calls_in(rows: Columns) -> Calls:
    """From responses in time order."""
    longest = LONGEST_CALL.total_seconds()
    order = rows.call_key.argsort(kind="stable")
    key, at, places = rows.call_key[order], rows.at[order], np.arange(len(rows))
    begins = np.ones(len(rows), bool)
    begins[1:] = (key[1:] != key[:-1]) | (at[1:] - at[:-1] > longest)
    # A number that is in use for more than a day on end is rare, and is split row by row.
    run = np.maximum.accumulate(places * begins)
    last = 0
    for place in np.flatnonzero(at - at[run] > longest).tolist():
        if at[place] - at[max(last, run[place])] > longest:
            begins[place], last = True, place
    first_row = np.empty_like(order)
    first_row[order] = order[np.maximum.accumulate(places * begins)]
    by_call = first_row.argsort(kind="stable")
    return Calls(rows.only(by_call), np.flatnonzero(first_row[by_call] == by_call))
