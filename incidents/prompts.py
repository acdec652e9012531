"""What a dispatcher should act on now."""

from dataclasses import dataclass

from departments.models import Department
from incidents.models.calls import Assignment, Incident
from incidents.offers import offers
from incidents.worksheet import Vacancy
from responseplans.resolver import Pick


@dataclass(frozen=True)
class Prompts:
    incident: Incident
    overdue: list[Assignment]
    shortfalls: list[tuple[Vacancy, list[Pick]]]
    """Each with the units that could fill it."""
    releasable: list[Assignment]

    @property
    def missing(self) -> int:
        return sum(vacancy.count for vacancy, _ in self.shortfalls)

    @property
    def to_ask(self) -> int:
        return sum(item.status == "to_ask" for item in self.incident.sheet.checklist)


def prompts_for(department: Department, incident: Incident) -> Prompts:
    offered = offers(department, incident)
    shortfalls = [(v, offered.get(v.number, [])) for v in incident.sheet.shortfalls]
    return Prompts(incident, incident.overdue(department), shortfalls, incident.releasable)
