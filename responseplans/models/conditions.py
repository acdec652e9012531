from django.db import models

from stations.models.status import TimedPeriod


class StandingCondition(TimedPeriod):
    """The value of a standing fact, such as the readiness plan, for a period."""

    fact = models.CharField(max_length=64)
    value = models.JSONField()
