"""Which units are on a call. Only `incidents` calls this."""

from collections.abc import Iterable

from stations.models import Apparatus


def mark_on_call(units: Iterable[str], *, on_call: bool) -> None:
    """Call this inside `writing`, and then record an event on `Topic.CALLS`."""
    Apparatus.objects.filter(code__in=list(units)).update(on_call=on_call)
