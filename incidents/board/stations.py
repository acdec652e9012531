"""Whose board somebody is asking for."""

from departments.access import Actor, Role
from departments.problems import NotAllowed
from departments.spelling import Spellings
from stations.live import roster_of


def station_for(actor: Actor, asked: str | None) -> str | None:
    """A station's code, or None for the whole department. A tablet gets only its own."""
    if actor.role == Role.TABLET:
        if asked and asked.casefold() != actor.station.casefold():
            raise NotAllowed("A tablet may see only its own station's board.")
        return actor.station
    if not asked:
        return None
    return Spellings.of("station", roster_of(actor.department).stations).require(asked, "station")
