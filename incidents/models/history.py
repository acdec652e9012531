"""Responses from before FirstOut or from another system, and what replays made of them."""

from django.db import models
from django.utils import timezone

from departments.models import DepartmentRow, Job


class HistoryFile(DepartmentRow):
    """The responses that one import brought. They count only while it is `published`."""

    name = models.CharField(max_length=200)
    simulated = models.BooleanField(default=False)
    published = models.BooleanField(default=False)
    imported_by = models.CharField(max_length=300)
    imported_at = models.DateTimeField(default=timezone.now)
    responses = models.PositiveIntegerField(default=0)
    first_at = models.DateTimeField(null=True)
    last_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name


class PastResponse(DepartmentRow):
    """One unit on one call, spelled as the log has it, so that a later roster can match it."""

    department = models.ForeignKey(
        "departments.Department", models.CASCADE, related_name="+", db_index=False
    )
    file = models.ForeignKey(HistoryFile, models.CASCADE, related_name="+")
    replaced_by = models.BigIntegerField(default=0)
    """The file that corrects this row. The row counts again if that file is removed."""

    at = models.DateTimeField()
    """When the unit was dispatched, or without `dispatch_logged` the first time that is known."""
    dispatch_logged = models.BooleanField(default=True)
    responding = models.FloatField(null=True)
    on_scene = models.FloatField(null=True)
    cleared = models.FloatField(null=True)
    """These three are seconds after `at`."""

    call = models.CharField(max_length=64)
    call_type = models.CharField(max_length=200, blank=True)
    alarm = models.PositiveSmallIntegerField(default=1)
    zone = models.CharField(max_length=64, blank=True)
    address = models.CharField(max_length=200, blank=True)
    latitude = models.FloatField(null=True)
    longitude = models.FloatField(null=True)

    unit = models.CharField(max_length=64)
    unit_type = models.CharField(max_length=64, blank=True)
    station = models.CharField(max_length=64, blank=True)
    aid = models.CharField(max_length=8, blank=True)
    recommended = models.CharField(max_length=64, blank=True)
    """The unit that the plan gave for this place, where the log says."""

    class Meta:
        indexes = [models.Index(fields=["department", "at"])]

    def __str__(self) -> str:
        return f"{self.unit} on {self.call}"


class ReplayedCall(DepartmentRow):
    """A call that a replay has something to say about. Lists of units are text, for reading."""

    replay = models.ForeignKey(Job, models.CASCADE, related_name="+")
    call = models.CharField(max_length=64)
    at = models.DateTimeField()
    call_type = models.CharField(max_length=200)
    place = models.CharField(max_length=200)
    really_sent = models.TextField()
    current = models.TextField()
    proposed = models.TextField()
    changed = models.BooleanField()
    shortfall = models.TextField()
    disagreement = models.TextField()
    skipped = models.TextField()

    def __str__(self) -> str:
        return self.call
