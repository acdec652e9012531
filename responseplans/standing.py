"""The standing conditions in force."""

from datetime import datetime

from django.utils import timezone

from departments.cache import cached_until
from departments.journal import Topic
from departments.models import Department
from responseplans.models import StandingCondition
from responseplans.resolver.language import FactValue
from stations.live import Timed, not_over


@cached_until(Topic.FLEET)
def _posted(department: Department) -> Timed[FactValue]:
    rows = StandingCondition.objects.filter(not_over()).order_by("starts_at")
    return Timed(tuple(rows.values_list("fact", "value", "starts_at", "ends_at")))


def standing_facts(department: Department, at: datetime | None = None) -> dict[str, FactValue]:
    """By fact code. For a time in the past, as they stand now."""
    now = timezone.now()
    return _posted(department).at(max(at or now, now))
