from collections.abc import Sequence
from typing import Any

from django.dispatch import receiver

from departments.background import nudge
from departments.journal import Topic
from departments.models import Event
from departments.signals import events_committed
from stations.tasks.records import record_fleet


@receiver(events_committed)
def record_fleet_at_once(events: Sequence[Event], **kwargs: Any) -> None:
    """Calls are too frequent to nudge for: a reserve that clears waits for the next sweep."""
    if any(event.topic in (Topic.FLEET, Topic.ROSTER) for event in events):
        nudge(record_fleet)
