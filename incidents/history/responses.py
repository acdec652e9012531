"""A past response, and the call that several of them make up. Pure."""

from collections import OrderedDict
from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime, timedelta
from typing import NamedTuple

from responseplans.resolver.language import FactValue

LONGEST_CALL = timedelta(hours=24)
"""Call numbers come round again, so a unit sent later than this is on another call."""


class Logged(NamedTuple):
    """A response as it is stored. `PastResponse` describes the fields."""

    at: datetime
    call: str
    unit: str
    dispatch_logged: bool = True
    responding: float | None = None
    on_scene: float | None = None
    cleared: float | None = None
    call_type: str = ""
    alarm: int = 1
    zone: str = ""
    address: str = ""
    latitude: float | None = None
    longitude: float | None = None
    unit_type: str = ""
    station: str = ""
    aid: str = ""
    recommended: str = ""


class Live(NamedTuple):
    """What an incident that was dispatched here knows, beyond what a log would."""

    incident: int
    cad_number: str
    first_due: str
    medical: bool
    zones: tuple[str, ...]
    facts: Mapping[str, FactValue]


class Stored(NamedTuple):
    log: Logged
    live: Live | None = None


class Response(NamedTuple):
    """A stored response, with names as the roster and the plans spell them where they match."""

    log: Logged
    unit: str
    unit_type: str
    station: str
    zone: str
    call_type: str
    medical: bool
    aid: str
    """"given", "received" or nothing."""
    neighbour: str
    incident: int = 0
    """The key of the live incident, if the call was dispatched here."""
    zones: tuple[str, ...] = ()
    facts: Mapping[str, FactValue] = {}


PastCall = list[Response]
"""In order of dispatch."""


def calls_of(responses: Iterable[Response]) -> Iterator[PastCall]:
    """Group responses that come in time order. The calls come in time order too."""
    open_calls: OrderedDict[tuple[int, str], PastCall] = OrderedDict()
    for response in responses:
        cutoff = response.log.at - LONGEST_CALL
        while open_calls and next(iter(open_calls.values()))[0].log.at < cutoff:
            yield open_calls.popitem(last=False)[1]
        open_calls.setdefault((response.incident, response.log.call), []).append(response)
    yield from open_calls.values()
