from dataclasses import dataclass

from departments.models import Department
from departments.values import Point
from responseplans.resolver import Schedule


@dataclass(frozen=True)
class Place:
    zones: tuple[str, ...] = ()
    location: Point | None = None
    address: str = ""
    notes: tuple[str, ...] = ()
    """About the premises."""
    warnings: tuple[str, ...] = ()


def locate(
    department: Department,
    schedule: Schedule,
    zones: tuple[str, ...] = (),
    location: Point | None = None,
    address: str = "",
) -> Place:
    """Zones that the caller names are taken as given."""
    return Place(zones, location, address)
