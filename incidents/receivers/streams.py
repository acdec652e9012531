from django.dispatch import receiver

from departments.models import Department
from departments.signals import events_committed
from incidents.streams.hub import hub


@receiver(events_committed)
def wake_streams(department: Department, **_: object) -> None:
    hub.announce(department.pk)
