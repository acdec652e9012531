"""Small fleets and schedules for tests of the pure code."""

from datetime import datetime
from zoneinfo import ZoneInfo

from responseplans.resolver import Call, Schedule, resolve
from stations.fleet import FleetStatus, Roster, Station, Unit, arrange

ZONE = ZoneInfo("America/Chicago")
NOON = datetime(2027, 1, 15, 12, tzinfo=ZONE)


def unit(code, station, types="engine", capabilities="", **more):
    more.setdefault("agency", "OWN")
    return Unit(
        code, station, tuple(types.split()), capabilities=frozenset(capabilities.split()), **more
    )


def roster_of(*units, **more):
    stations = {code: Station(code, agency="OWN") for code in "123"}
    more = {"stations": stations, "agencies": {"OWN": ""}} | more
    return Roster(ZONE, units={u.code: u for u in units}, **more)


def schedule_of(*levels, plan=None, **more):
    """One call type, FIRE, in one zone, town, whose order is 1, 2, 3."""
    fire = {"code": "FIRE", "levels": [{"lines": lines} for lines in levels], **(plan or {})}
    town = {"code": "town", "order": [{"station": code} for code in "123"]}
    call_types = [fire, *more.pop("call_types", ())]
    return Schedule.model_validate({"call_types": call_types, "zones": [town], **more})


def named(*codes, **how):
    return {"who": [{"unit": code} for code in codes], **how}


def closest(unit_type, count=1, limits=None, **how):
    return {"who": [{"type": unit_type, **(limits or {})}], "count": count, **how}


def card_for(schedule, roster, status=None, at=NOON, **call):
    fleet = arrange(roster, at, status or FleetStatus())
    return resolve(schedule, fleet, Call(**{"call_type": "FIRE", "zones": ("town",), **call}))


def codes(card):
    return [pick.unit for pick in card.units]
