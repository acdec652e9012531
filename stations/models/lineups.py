"""Who is first out, how that turns with the months, and which reserves step in."""

from django.db import models

from departments.models import CodedRow, DepartmentRow
from stations.models.roster import Apparatus, Station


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


class LineupOverride(DepartmentRow):
    lineup = models.ForeignKey(Lineup, models.CASCADE, related_name="overrides")
    units = models.JSONField(default=list)
    starts_at = models.DateTimeField()
    ends_at = models.DateTimeField()
    reason = models.TextField()
    set_by = models.CharField(max_length=300)

    class Meta:
        ordering = ["starts_at", "pk"]


class ReserveRule(CodedRow):
    reserves = models.JSONField(default=list)
    """Unit codes, in the order that they are called on."""
    lineup = models.ForeignKey(Lineup, models.RESTRICT, null=True, related_name="reserve_rules")
    station = models.ForeignKey(Station, models.RESTRICT, null=True, related_name="reserve_rules")
    takes_vacant_place = models.BooleanField(default=False)
    automatic = models.BooleanField(default=True)
