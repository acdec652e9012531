"""Records of what happened to a unit. Each holds from its start until its end, if it has one."""

from django.db import models
from django.db.models import Q
from django.utils import timezone

from departments.models import DepartmentRow
from stations.models.roster import Apparatus, Station


class Period(DepartmentRow):
    starts_at = models.DateTimeField(default=timezone.now)
    ends_at = models.DateTimeField(null=True)
    set_by = models.CharField(max_length=300)
    reason = models.TextField(blank=True)

    class Meta:
        abstract = True
        indexes = [models.Index(fields=["department", "ends_at"])]


class TimedPeriod(Period):
    """A period that the clock can start or end, which a sweep then puts in the log once."""

    start_logged = models.BooleanField(default=True)
    end_logged = models.BooleanField(default=False)

    class Meta(Period.Meta):
        abstract = True
        indexes = [*Period.Meta.indexes, models.Index(fields=["end_logged", "department"])]


class OutOfService(TimedPeriod):
    apparatus = models.ForeignKey(Apparatus, models.RESTRICT, related_name="outages")
    expected_return_at = models.DateTimeField(null=True)
    """Only an estimate: it doesn't put the unit back in service."""
    returned_by = models.CharField(max_length=300, blank=True)
    return_reason = models.TextField(blank=True)


class Delay(TimedPeriod):
    apparatus = models.ForeignKey(Apparatus, models.RESTRICT, related_name="delays")
    minutes = models.PositiveSmallIntegerField()


class MoveUp(Period):
    reserve = models.ForeignKey(Apparatus, models.RESTRICT, related_name="move_ups")
    replaces = models.ForeignKey(Apparatus, models.RESTRICT, related_name="+")
    station = models.ForeignKey(Station, models.RESTRICT, related_name="+")
    rule = models.CharField(max_length=64, blank=True)

    class Meta(Period.Meta):
        constraints = [
            models.UniqueConstraint(
                fields=["reserve"], condition=Q(ends_at=None), name="one_open_move_up"
            )
        ]


class CoverAssignment(Period):
    apparatus = models.ForeignKey(Apparatus, models.RESTRICT, related_name="cover_assignments")
    station = models.ForeignKey(Station, models.RESTRICT, related_name="+")

    class Meta(Period.Meta):
        constraints = [
            models.UniqueConstraint(
                fields=["apparatus"], condition=Q(ends_at=None), name="one_open_cover"
            )
        ]
