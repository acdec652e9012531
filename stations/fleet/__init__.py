"""The fleet at one instant, as plain values. Nothing here touches Django, a database or a clock."""

from stations.fleet.roster import (
    HouseSwap,
    Lineup,
    LineupOverride,
    ReserveRule,
    Roster,
    Station,
    Unit,
    UnitPool,
)
from stations.fleet.snapshot import Fleet, UnitState, arrange, rearrange
from stations.fleet.status import FleetStatus, MoveUp

__all__ = [
    "Fleet",
    "FleetStatus",
    "HouseSwap",
    "Lineup",
    "LineupOverride",
    "MoveUp",
    "ReserveRule",
    "Roster",
    "Station",
    "Unit",
    "UnitPool",
    "UnitState",
    "arrange",
    "rearrange",
]
