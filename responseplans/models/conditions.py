from django.db import models

from stations.models.status import Period


class StandingCondition(Period):
    """The value of a standing fact, such as the readiness plan, for a period."""

    fact = models.CharField(max_length=64)
    value = models.JSONField()
