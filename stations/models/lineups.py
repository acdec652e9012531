"""Who is first out, how that turns with the months, and which reserves step in."""

from django.db import models
from django.utils import timezone

from departments.models import CodedRow, DepartmentRow
from stations.models.roster import Apparatus, Station
from stations.models.status import TimedPeriod


class Lineup(CodedRow):
    station = models.ForeignKey(Station, models.RESTRICT, null=True, related_name="lineups")


class LineupPlace(DepartmentRow):
    lineup = models.ForeignKey(Lineup, models.CASCADE, related_name="places")
    apparatus = models.ForeignKey(Apparatus, models.RESTRICT, related_name="lineup_places")
    position = models.PositiveSmallIntegerField()
    first_out_months = models.JSONField(default=list)

    class Meta:
        ordering = ["position"]
        constraints = [
            models.UniqueConstraint(fields=["lineup", "apparatus"], name="unit_once_in_lineup")
        ]


class HouseSwap(CodedRow):
    """In these months, two units take each other's house and lineup place."""

    first = models.ForeignKey(Apparatus, models.RESTRICT, related_name="+")
    second = models.ForeignKey(Apparatus, models.RESTRICT, related_name="+")
    months = models.JSONField(default=list)


class LineupOverride(TimedPeriod):
    lineup = models.ForeignKey(Lineup, models.CASCADE, related_name="overrides")
    units = models.JSONField(default=list)
    ends_at = models.DateTimeField()

    class Meta(TimedPeriod.Meta):
        ordering = ["starts_at", "pk"]


class RotationRecord(DepartmentRow):
    """What the rotation was as a month began. Dispatch never reads it."""

    month = models.DateField()
    """Its first day, on the department's calendar."""
    lineups = models.JSONField(default=dict)
    housing = models.JSONField(default=dict)
    recorded_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["department", "month"], name="one_rotation_a_month")
        ]


class ReserveRule(CodedRow):
    reserves = models.JSONField(default=list)
    """Unit codes, in the order that they are called on."""
    lineup = models.ForeignKey(Lineup, models.RESTRICT, null=True, related_name="reserve_rules")
    station = models.ForeignKey(Station, models.RESTRICT, null=True, related_name="reserve_rules")
    takes_vacant_place = models.BooleanField(default=False)
    automatic = models.BooleanField(default=True)
