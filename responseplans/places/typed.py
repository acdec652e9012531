"""The ways to read an address that somebody typed. Which is right depends on what is on file."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from departments.values import Point

HOUSE_NUMBER = r"([0-9]{1,7})((?: ?[-–] ?[0-9]{1,7})?(?:-?[A-Za-z]| 1/2| ?½)?)"
_NUMBERED = re.compile(rf"{HOUSE_NUMBER}\s+(?:block (?:of )?)?(.*\w.*)", re.I)
_MILES = r"([0-9]{1,4}(?:\.[0-9]{1,3})?)"
_MARKER = re.compile(
    rf"(?:(?:\bat|\bnear|@) ?)?\b(?:mm|mp|mile ?(?:marker|post)?)\.? ?#?{_MILES}"
    rf"(?: ?[-–] ?{_MILES})?(?![\w.])(?: on\b)?",
    re.I,
)
_CROSSING = re.compile(r"[&/@]| (?:and|at|x) ", re.I)
_UNIT = re.compile(
    r"(?:[ ,]+(?:apt|apartment|unit|suite|ste|lot|room|rm|floor|bldg|building|trlr)\b\.? ?#?|"
    r"[ ,]*#) ?(?:[a-z]?-?[0-9][\w-]*|[a-z])(?=$|[ ,])",
    re.I,
)
_DEGREES = r"([-+]?[0-9]{1,3}\.[0-9]+)"
_COORDINATES = re.compile(rf"\(?{_DEGREES}(?: ?, ?| ){_DEGREES}\)?")


@dataclass(frozen=True)
class Reading:
    street: str
    number: str = ""
    """As typed, such as 12A."""
    low: float | None = None
    """The house number or the mile."""
    high: float | None = None
    """Set if a stretch was typed, such as 100–198."""
    miles: bool = False
    cross_street: str = ""


@dataclass(frozen=True)
class Typed:
    parts: tuple[str, ...]
    """What stood between commas. Apartments and the like are left out."""
    remark: str
    """What stood in brackets at the end."""


def split_typed(text: str) -> Typed:
    text = " ".join(text.split())
    remark = re.search(r"\(([^()]*)\)$", text)
    line = _UNIT.sub("", text[: remark.start()] if remark else text)
    parts = tuple(filter(None, (part.strip() for part in line.split(","))))
    if len(parts) > 1 and (re.fullmatch(HOUSE_NUMBER, parts[0]) or _MARKER.fullmatch(parts[1])):
        parts = (f"{parts[0]} {parts[1]}", *parts[2:])
    return Typed(parts, remark[1] if remark else "")


def readings(line: str) -> Iterator[Reading]:
    """The likeliest first. The last takes the whole line as a road: 8 Mile Road is one."""
    if marker := _MARKER.search(line):
        street = f"{line[: marker.start()]} {line[marker.end() :]}".strip()
        high = float(marker[2]) if marker[2] else None
        if street:
            yield Reading(street, low=float(marker[1]), high=high, miles=True)
    if numbered := _NUMBERED.fullmatch(line):
        end = re.fullmatch(r" ?[-–] ?([0-9]+)", numbered[2])
        high = float(end[1]) if end else None
        yield Reading(numbered[3], numbered[1] + numbered[2], float(numbered[1]), high)
    for crossing in list(_CROSSING.finditer(line))[:3]:
        first, second = line[: crossing.start()].strip(), line[crossing.end() :].strip()
        if first and second:
            yield Reading(first, cross_street=second)
    yield Reading(line)


def number_key(number: str) -> str:
    plain = re.sub(r"[ ]|-(?=[a-z])", "", number.casefold().replace("–", "-").replace("½", "1/2"))
    return plain.lstrip("0")


def read_coordinates(text: str) -> Point | None:
    match = _COORDINATES.fullmatch(" ".join(text.split()))
    if match and abs(float(match[1])) <= 90 and abs(float(match[2])) <= 180:
        return Point(lat=float(match[1]), lon=float(match[2]))
    return None
