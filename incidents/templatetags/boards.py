from collections.abc import Mapping

from django import template

from incidents.board.replies import BoardUnit
from incidents.models.calls import Status
from stations.replies import FleetUnit

register = template.Library()


@register.filter
def stopwatch(seconds: int) -> str:
    return f"{seconds // 60}:{seconds % 60:02}"


@register.filter
def buttons(unit: BoardUnit) -> list[Status]:
    """Few enough to be big. Cancelling is for dispatch, and nobody stages before leaving."""
    spare = {Status.CANCELLED, *([Status.STAGED] if unit.status == Status.DISPATCHED else [])}
    return [status for status in unit.next_statuses if status not in spare]


@register.filter
def state_words(unit: FleetUnit, statuses: Mapping[str, Status]) -> str:
    """For a unit on a call, how far it has got."""
    return statuses[unit.unit].label if unit.unit in statuses else unit.state_label
