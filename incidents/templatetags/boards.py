from collections.abc import Mapping

from django import template

from incidents.models.calls import Status
from stations.replies import FleetUnit

register = template.Library()


@register.filter
def stopwatch(seconds: int) -> str:
    return f"{seconds // 60}:{seconds % 60:02}"


@register.filter
def state_words(unit: FleetUnit, statuses: Mapping[str, Status]) -> str:
    """For a unit on a call, how far it has got."""
    return statuses[unit.unit].label if unit.unit in statuses else unit.state_label
