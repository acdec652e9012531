from collections.abc import Sequence

from django.dispatch import receiver

from departments.access import Actor
from departments.models import Department, Event
from departments.signals import events_committed
from responseplans.revisions import draft_of
from responseplans.services.zone_shapes import order_by_distance


@receiver(events_committed)
def follow_stations(department: Department, events: Sequence[Event], **_: object) -> None:
    """Zones may come in before their stations. An adopted order waits for the chief to ask."""
    if any(event.action.startswith("station.") for event in events):
        order_by_distance(Actor.system(department), only_waiting=draft_of(department) is None)
