from typing import Any

from django.dispatch import receiver

from departments.access import Actor
from incidents.services.shortfalls import lose_unit
from stations.signals import went_out_of_service


@receiver(went_out_of_service)
def take_off_its_call(actor: Actor, unit: str, reason: str, **_: Any) -> None:
    lose_unit(actor, unit, reason)
