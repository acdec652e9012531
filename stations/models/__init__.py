from stations.models.lineups import (
    HouseSwap,
    Lineup,
    LineupOverride,
    LineupPlace,
    ReserveRule,
    RotationRecord,
)
from stations.models.roster import Agency, Apparatus, SharedCrew, Station
from stations.models.status import CoverAssignment, Delay, MoveUp, OutOfService

__all__ = [
    "Agency",
    "Apparatus",
    "CoverAssignment",
    "Delay",
    "HouseSwap",
    "Lineup",
    "LineupOverride",
    "LineupPlace",
    "MoveUp",
    "OutOfService",
    "ReserveRule",
    "RotationRecord",
    "SharedCrew",
    "Station",
]
