from departments.access import Actor
from departments.models import Department
from departments.values import Value


class PlacesSection(Value):
    pass


def load(actor: Actor, section: PlacesSection) -> None:
    pass


def export(department: Department) -> PlacesSection:
    return PlacesSection()
