"""What a what-if can suppose of a unit. The plan check and the preview must suppose the same."""

from collections.abc import Mapping

from stations.fleet import FleetStatus
from stations.fleet.status import MAX_DELAY_MINUTES


def supposed_status(states: Mapping[str, str], full_crew: int) -> FleetStatus:
    """`states` is by unit: "out", "busy", "short", "empty" or "late"."""
    crews = {"short": full_crew - 1, "empty": 0}
    return FleetStatus(
        out_of_service={unit: "" for unit, state in states.items() if state == "out"},
        committed=frozenset(unit for unit, state in states.items() if state == "busy"),
        crew={unit: crews[state] for unit, state in states.items() if state in crews},
        delay_minutes={u: MAX_DELAY_MINUTES for u, state in states.items() if state == "late"},
    )
