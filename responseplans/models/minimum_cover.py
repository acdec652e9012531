from django.db import models

from departments.models import CodedRow


class CoverRule(CodedRow):
    """The fewest units that must be available at a station, or among a group of stations."""

    stations = models.JSONField(default=list)
    unit_type = models.CharField(max_length=64, blank=True)
    minimum = models.PositiveSmallIntegerField(default=1)
    neighbours = models.JSONField(default=list)
